// The question: the options that shape a query beyond its rules, such as what is protected. They come from
// flags, from the fields of an LSP command, or from `delprop:` comments.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/model/query.h"
#include "base/fault.h"

namespace delprop {

/// Each field holds the option of its name as the user wrote it, with one string for each item of a list.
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

/// Parses one of a Question's `inputs`, "TABLE: OPTION=VALUE, ...". Returns nothing for text of another form.
std::optional<TableInput> parse_table_input(std::string_view text);

/// Combines two questions: an option that `flags` sets replaces the same option of `comments`.
Question merged(Question comments, const Question& flags);

/// An item of a question that cannot be applied.
class QuestionFault : public Fault {
 public:
  QuestionFault(const std::string& message, std::string flag, std::string item, std::string corrected = {})
      : Fault(message), flag(std::move(flag)), item(std::move(item)), corrected(std::move(corrected)) {}

  std::string flag;       ///< The option's name, such as "only".
  std::string item;       ///< The item as the Question has it.
  std::string corrected;  ///< The item with its misspelt name corrected; empty if no name is close.
};

/// Another query of the file, which a question may keep or spare.
struct NamedQuery {
  std::string_view name;
  const Query* query = nullptr;  ///< Null if the query has an error or is unsupported.
  Loss loss = Loss::All;
};

/// Applies the question to a query that has had none applied. The result and its side queries share one list
/// of relations, in which the query's own keep their numbers. Throws a QuestionFault.
Query pose(Query query, const Question& question, std::span<const NamedQuery> others);

/// Returns the question without the items that name no relation or query known here. This serves flags that
/// are given for many queries at once.
Question applicable_part(Question question, const Query& query, std::span<const NamedQuery> others);

/// Whether the question or an `.input` protects the whole relation.
bool cannot_lose_rows(const Relation& relation);

}  // namespace delprop
