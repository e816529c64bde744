// What shapes a query beyond its rules: flags, fields of an LSP command, or `delprop:` comments.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/model/query.h"
#include "base/fault.h"

namespace delprop {

/// The values are as the user wrote them, one for each item of a list.
struct Question {
  std::vector<std::string> only;
  std::vector<std::string> protect;
  std::vector<std::string> cost;  ///< "RELATION.COLUMN"
  std::optional<Loss> lose;
  std::vector<std::string> keep;  ///< "QUERY", "QUERY=N" or "QUERY=P%"
  std::vector<std::string> spare;
  std::vector<std::string> inputs;  ///< "TABLE: OPTION=VALUE, ..."

  friend bool operator==(const Question&, const Question&) = default;
};

struct TableInput {
  std::string table;
  std::vector<InputOption> options;
};

/// Reads one of a Question's `inputs`. It gives nothing if the text has another form.
std::optional<TableInput> parse_table_input(std::string_view text);

/// Each flag that is given takes the place of the comments of its name.
Question merged(Question comments, const Question& flags);

/// An item of a question that cannot be applied.
class QuestionFault : public Fault {
 public:
  QuestionFault(const std::string& message, std::string flag, std::string item, std::string corrected = {})
      : Fault(message), flag(std::move(flag)), item(std::move(item)), corrected(std::move(corrected)) {}

  std::string flag;       ///< "only"
  std::string item;       ///< The item as the Question has it.
  std::string corrected;  ///< The item with a near name, if there is one.
};

/// Another query of the file, which a question may keep or spare.
struct NamedQuery {
  std::string_view name;
  const Query* query = nullptr;  ///< Null if it has an error or is unsupported.
  Loss loss = Loss::All;
};

/// Applies the question to a query that has had none applied. The result and its side queries share one list
/// of relations, in which the query's own keep their numbers. Throws a QuestionFault.
Query pose(Query query, const Question& question, std::span<const NamedQuery> others);

/// The question without the items that name nothing here: for flags that are given for many queries at once.
Question applicable_part(Question question, const Query& query, std::span<const NamedQuery> others);

/// Whether the question or an `.input` protects the whole relation.
bool cannot_lose_rows(const Relation& relation);

}  // namespace delprop
