#include "daemon/report/summary.h"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <cmath>

#include "daemon/report/numbers.h"
#include "daemon/report/share.h"
#include "engine/result.h"

namespace delprop {
namespace {

std::string delimiter_phrase(const std::string& delimiter) {
  if (delimiter == ",") return "comma-separated";
  if (delimiter == "\t") return "tab-separated";
  if (delimiter == ";") return "semicolon-separated";
  if (delimiter == " ") return "space-separated";
  return fmt::format("separated by \"{}\"", delimiter);
}

std::string budget_quality(const SolveResult& result) {
  const Solution& solution = result.solution;
  assert(solution.budget);
  const std::string budget = group_digits(cost_text(*solution.budget, result.cost_decimals));
  if (solution.removed == solution.removed_bound) {
    return fmt::format(
        "{}: nothing within the budget of {} removes more.",
        result.solution.optimal() ? "Proven optimal" : "Proven the most, though not the cheapest way to it",
        budget);
  }
  return fmt::format("Not proven optimal: the budget of {} removes at most {}.", budget,
                     amount_phrase(result, solution.removed_bound));
}

std::string target_quality(const SolveResult& result) {
  const Solution& solution = result.solution;
  const std::string target = amount_phrase(solution.exact_k.units, solution.exact_k.decimals, result.measure);
  if (result.solution.optimal()) {
    return fmt::format("Proven optimal: {} {}.",
                       result.priced ? "nothing cheaper removes" : "no fewer deletions remove", target);
  }
  const std::string bound = cost_text(solution.lower_bound, result.cost_decimals);
  std::string text = fmt::format("Not proven optimal: removing {} {}", target,
                                 result.priced ? "costs at least " + group_digits(bound)
                                               : "takes at least " + counted(bound, "deletion"));
  if (solution.lower_bound > 0) {
    const long double excess =
        static_cast<long double>(solution.cost - solution.lower_bound) / solution.lower_bound;
    // The percentage is rounded up, since it is a guarantee.
    text += fmt::format(", so this is at most {:.10g}% above the best",
                        static_cast<double>(std::ceil(excess * 1000 - 1e-12L) / 10));
  }
  return text + ".";
}

/// The quality of a solution found under --keep or --spare. Its bounds hold only among the solutions that
/// keep and spare as much.
std::string constrained_quality(const SolveResult& result) {
  const Solution& solution = result.solution;
  bool spares = false;
  for (const SideEffect& effect : solution.side_effects) {
    if (!effect.least_removed) continue;
    spares = true;
    if (*effect.least_removed == effect.removed) continue;
    return fmt::format("Not proven optimal: {} must lose at least {}.", effect.query,
                       amount_phrase(*effect.least_removed, effect.decimals, effect.measure));
  }
  std::string text = solution.budget ? budget_quality(result) : target_quality(result);
  if (spares && solution.optimal())
    return text.insert(text.size() - 1, " with so small a side effect, and none is smaller");
  return text.insert(text.size() - 1,
                     spares ? ", for so small a side effect" : ", while keeping what must be kept");
}

}  // namespace

std::string verdict_headline(std::string_view query, Verdict verdict) {
  switch (verdict) {
    case Verdict::Ptime:
      return fmt::format("{} is solvable in polynomial time", query);
    case Verdict::NpHard:
      return fmt::format("{} is NP-hard", query);
    case Verdict::Unknown:
      return fmt::format("{} is of unknown complexity", query);
    case Verdict::Unsupported:
      break;
  }
  return fmt::format("{} is unsupported", query);
}

std::string amount_phrase(const Overview& result, const Count& units) {
  return amount_phrase(units, result.decimals, result.measure);
}

std::string loss_phrase(const SideEffect& loss) {
  const std::string total = amount_phrase(loss.answers, loss.decimals, loss.measure);
  return fmt::format("{} of {} of {} ({})", amount_digits(loss.removed, loss.decimals),
                     loss.measure == Measure::Sum ? total + ", the sum" : "the " + total, loss.query,
                     percent_text(share_of(loss.removed, loss.answers)));
}

std::string loss_phrase(const Overview& result, const Count& removed) {
  return loss_phrase({result.query, result.answers, removed, result.decimals, result.measure});
}

std::string side_effects_sentence(const std::vector<SideEffect>& effects) {
  std::vector<std::string> losses(effects.size());
  std::ranges::transform(effects, losses.begin(),
                         [](const SideEffect& effect) { return loss_phrase(effect); });
  return effects.empty() ? "" : "As a side effect it removes " + and_list(losses) + ".";
}

std::string outcome_sentence(const SolveResult& result) {
  const Solution& solution = result.solution;
  if (result.answers == 0) {
    return fmt::format("{} {}, so there is nothing to delete.", result.query,
                       result.measure == Measure::Sum ? "sums to 0" : "has no answers");
  }
  std::size_t tuples = 0;
  for (const DeletionList& deletions : result.deletions) tuples += deletions.tuples.size();
  const bool by_row = std::ranges::all_of(result.relations, &RelationSummary::by_row);
  const std::string price = " at a cost of " + group_digits(cost_text(solution.cost, result.cost_decimals));
  return fmt::format("Deleting {}{} removes {}.", counted(tuples, by_row ? "row" : "tuple"),
                     result.priced ? price : "", loss_phrase(result, solution.removed));
}

std::string check_sentence(const Overview& result, const Count& removed) {
  if (!result.is_checked) return fmt::format("Not checked by {}.", result.engine);
  return fmt::format("Checked by {}: {} before, and {} after.", result.engine,
                     amount_digits(result.answers, result.decimals),
                     amount_digits(result.answers - removed, result.decimals));
}

std::string quality_sentence(const SolveResult& result) {
  const Solution& solution = result.solution;
  std::string text = !solution.side_effects.empty() ? constrained_quality(result)
                     : solution.budget              ? budget_quality(result)
                                                    : target_quality(result);
  if (solution.limit == Limit::None) return text;
  text.append(" ").append(limit_sentence(solution.limit));
  if (result.overrun > 0)
    text +=
        fmt::format(" It was overrun by {:.1f} s, since there was no solution before then.", result.overrun);
  return text;
}

std::string_view limit_sentence(Limit limit) {
  switch (limit) {
    case Limit::Time:
      return "The time limit ended the search.";
    case Limit::Memory:
      return "The memory limit ended the search.";
    case Limit::Interrupt:
      return "The search was interrupted.";
    case Limit::None:
      break;
  }
  return "";
}

std::string input_phrase(const InputSummary& input) {
  std::string text = counted(input.rows, "row") + ", " + counted(input.duplicates, "duplicate");
  if (!input.delimiter.empty()) {
    text += fmt::format(", {}, {}, {}", input.header ? "header" : "no header",
                        delimiter_phrase(input.delimiter), input.encoding);
  }
  return text;
}

std::string progress_phrase(const Progress& progress) {
  const auto amount = [](double number) { return group_digits(fmt::format("{:.15g}", number)); };
  std::string text = progress.stage;
  if (progress.fraction) text += fmt::format(", {:.0f}%", *progress.fraction * 100);
  const auto& best = progress.removed ? progress.removed : progress.cost;
  const auto& bound = progress.removed ? progress.removed_bound : progress.lower_bound;
  if (best) text += (progress.removed ? ": removes " : ": cost ") + amount(*best);
  if (bound) text += (best ? ", bound " : ": bound ") + amount(*bound);
  return text;
}

}  // namespace delprop
