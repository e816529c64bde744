#include "daemon/report/verify_report.h"

#include <fmt/core.h>

#include <algorithm>
#include <ostream>

#include "daemon/report/json_parts.h"
#include "daemon/report/numbers.h"
#include "daemon/report/summary.h"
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
  const std::string removed = amount_phrase(result, result.recount.removed);
  std::vector<std::string> problems;
  add_tuples(problems, saved, result.recount.absent, "not in the data");
  add_tuples(problems, saved, result.recount.forbidden, "protected");
  if (!result.removed_holds) {
    problems.push_back(fmt::format("the deletions remove {}, but the result says {}", removed,
                                   group_digits(saved.removed->text())));
  }
  if (!result.k_holds) {
    problems.push_back(
        fmt::format("the deletions remove {}, short of k = {}", removed, group_digits(saved.k->text())));
  }
  if (!result.cost_holds) {
    problems.push_back(
        fmt::format("the deletions cost {}, but the result says {}", recounted_cost(result), *saved.cost));
  }
  for (const std::size_t index : result.wrong_side_effects) {
    const SideEffect& effect = result.recount.side_effects[index];
    problems.push_back(fmt::format(
        "the deletions remove {}, {}", loss_phrase(effect),
        effect.kept ? "but the result says " + group_digits(saved.side_effects.at(effect.query).text())
                    : "which leaves less than was to be kept"));
  }
  return problems;
}

void write_verify_text(std::ostream& out, const VerifyResult& result, const TextStyle& style) {
  out << (result.verified() ? style.palette.green("Verified.") : style.palette.red("Not verified.")) << '\n'
      << paragraph(
             fmt::format("Deleting the {} listed costs {} and removes {}. {}",
                         counted(result.saved.deletions.size(), "tuple"),
                         group_digits(recounted_cost(result)), loss_phrase(result, result.recount.removed),
                         side_effects_sentence(result.recount.side_effects)),
             style)
      << '\n';
  if (!result.engine.empty()) out << paragraph(check_sentence(result, result.recount.removed), style) << '\n';
}

void write_verify_json(std::ostream& out, const VerifyResult& result) {
  JsonWriter json(out);
  begin_result(json);
  json.key("query")
      .string(result.query)
      .key("verified")
      .boolean(result.verified())
      .key("checked")
      .boolean(result.is_checked);
  json.key("answers")
      .string(amount_text(result.answers, result.decimals))
      .key("removed")
      .string(amount_text(result.recount.removed, result.decimals));
  write_side_effects(json.key("cost").literal(recounted_cost(result)), result.recount.side_effects);
  json.key("problems").begin_array();
  for (const std::string& problem : verify_problems(result)) json.new_line().string(problem);
  json.end_array().end_object();
}

}  // namespace delprop
