// A result of `solve`, read back from its JSON.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "solver/solver.h"

namespace delprop {

/// Only the deletions are required, so that a list made by hand or by another tool can be counted too.
struct SavedResult {
  std::string query;
  std::optional<Count> answers;
  std::optional<Count> k;
  std::optional<Count> removed;
  std::optional<double> cost;
  std::vector<NamedTuple> deletions;
};

/// Reads `route("A", B, null)`: each value is a JSON string, `null`, or any other text as it stands.
std::optional<NamedTuple> parse_named_tuple(std::string_view text);

/// `source` names the text in messages. Throws Fault.
SavedResult parse_saved_result(const std::string& text, const std::string& source);

}  // namespace delprop
