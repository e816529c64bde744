#include "daemon/report/summary.h"

#include <fmt/core.h>

#include <algorithm>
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
  const std::string budget = group_digits(cost_text(*solution.budget, result.cost_decimals));
  if (solution.removed == solution.removed_bound) {
    return fmt::format(
        "{}: nothing within the budget of {} removes more.",
        result.optimal ? "Proven optimal" : "Proven the most, though not the cheapest way to it", budget);
  }
  return fmt::format("Not proven optimal: the budget of {} removes at most {}.", budget,
                     counted(solution.removed_bound.str(), "answer"));
}

std::string target_quality(const SolveResult& result) {
  const Solution& solution = result.solution;
  const std::string target = counted(solution.k.str(), "answer");
  if (result.optimal) {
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
    // Rounded up, since it is a guarantee.
    text += fmt::format(", so this is at most {:.10g}% above the best",
                        static_cast<double>(std::ceil(excess * 1000 - 1e-12L) / 10));
  }
  return text + ".";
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

std::string outcome_sentence(const SolveResult& result) {
  const Solution& solution = result.solution;
  if (result.answers == 0)
    return fmt::format("{} has no answers, so there is nothing to delete.", result.query);
  std::size_t tuples = 0;
  for (const DeletionList& deletions : result.deletions) tuples += deletions.tuples.size();
  const std::string price =
      fmt::format(" at a cost of {}", group_digits(cost_text(solution.cost, result.cost_decimals)));
  return fmt::format("Deleting {}{} removes {} of the {} of {} ({}).", counted(tuples, "tuple"),
                     result.priced ? price : "", group_digits(solution.removed.str()),
                     counted(result.answers.str(), "answer"), result.query,
                     percent_text(share_of(solution.removed, result.answers)));
}

std::string quality_sentence(const SolveResult& result) {
  const Solution& solution = result.solution;
  std::string text = solution.budget ? budget_quality(result) : target_quality(result);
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
