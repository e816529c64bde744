#include "daemon/report/verify_report.h"

#include <fmt/core.h>

#include <algorithm>
#include <ostream>

#include "daemon/report/json_parts.h"
#include "daemon/report/numbers.h"
#include "daemon/report/tuple_text.h"
#include "engine/verify.h"

namespace delprop {
namespace {

std::string recounted_cost(const VerifyResult& result) {
  return cost_text(result.recount.cost, result.cost_decimals);
}

void add_tuples(std::vector<std::string>& problems, const SavedResult& saved,
                const std::vector<std::size_t>& indices, std::string_view fault) {
  constexpr std::size_t kMostNamed = 5;
  for (std::size_t i = 0; i < std::min(indices.size(), kMostNamed); ++i) {
    const NamedTuple& tuple = saved.deletions[indices[i]];
    problems.push_back(fmt::format("{} is {}", tuple_text(tuple.relation, tuple.values), fault));
  }
  if (indices.size() > kMostNamed)
    problems.push_back(fmt::format("so too {}", counted(indices.size() - kMostNamed, "more tuple")));
}

}  // namespace

std::vector<std::string> verify_problems(const VerifyResult& result) {
  const SavedResult& saved = result.saved;
  const std::string removed = counted(result.recount.removed.str(), "answer");
  std::vector<std::string> problems;
  add_tuples(problems, saved, result.recount.absent, "not in the data");
  add_tuples(problems, saved, result.recount.forbidden, "protected");
  if (!result.removed_holds) {
    problems.push_back(fmt::format("the deletions remove {}, but the result says {}", removed,
                                   group_digits(saved.removed->str())));
  }
  if (!result.k_holds) {
    problems.push_back(
        fmt::format("the deletions remove {}, short of k = {}", removed, group_digits(saved.k->str())));
  }
  if (!result.cost_holds) {
    problems.push_back(
        fmt::format("the deletions cost {}, but the result says {}", recounted_cost(result), *saved.cost));
  }
  return problems;
}

void write_verify_text(std::ostream& out, const VerifyResult& result, const TextStyle& style) {
  out << (result.verified() ? style.palette.green("Verified.") : style.palette.red("Not verified.")) << '\n'
      << paragraph(
             fmt::format("Deleting the {} listed costs {} and removes {} of the {} of {}.",
                         counted(result.saved.deletions.size(), "tuple"),
                         group_digits(recounted_cost(result)), group_digits(result.recount.removed.str()),
                         counted(result.answers.str(), "answer"), result.query),
             style)
      << '\n';
}

void write_verify_json(std::ostream& out, const VerifyResult& result) {
  JsonWriter json(out);
  begin_result(json);
  json.key("query").string(result.query).key("verified").boolean(result.verified());
  json.key("answers").string(result.answers.str()).key("removed").string(result.recount.removed.str());
  json.key("cost").literal(recounted_cost(result)).key("problems").begin_array();
  for (const std::string& problem : verify_problems(result)) json.new_line().string(problem);
  json.end_array().end_object();
}

}  // namespace delprop
