// A result of `solve`, read back from its JSON.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "engine/request.h"
#include "solver/solver.h"

namespace delprop {

/// Only the deletions are required, so that a list made by hand or by another tool can be counted too.
struct SavedResult {
  using Key = std::map<std::string, std::optional<std::string>>;

  std::string query;
  std::optional<Decimal> answers;
  std::optional<Decimal> k;
  std::optional<Decimal> removed;
  std::optional<double> cost;
  GivenOptions question;  ///< An entry for each of question_options(), or none if no question was saved.
  std::map<std::string, Decimal> side_effects;  ///< What each side query loses, by its name.
  std::vector<NamedTuple> deletions;
  std::map<std::size_t, Key> keys;  ///< The key of each deletion that has one, by its place in `deletions`.
};

/// Reads `route("A", B, null)`: each value is a JSON string, `null`, or any other text as it stands.
std::optional<NamedTuple> parse_named_tuple(std::string_view text);

/// Reads the JSON that `solve` writes. `source` names the text in messages. Throws Fault.
SavedResult parse_saved_result(const std::string& text, const std::string& source);

}  // namespace delprop
