#include "daemon/report/curve_view.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "daemon/report/numbers.h"
#include "daemon/report/share.h"
#include "daemon/report/summary.h"

namespace delprop {

CurveView::CurveView(const CurveResult& result)
    : result_(result),
      points_(result.curve.points),
      answers_(result.answers),
      decimals_(result.cost_decimals),
      priced_(result.priced),
      has_band_(std::ranges::any_of(
          points_, [](const CurvePoint& point) { return point.removed_bound > point.removed; })) {}

CurveView::Sample CurveView::at(double cost) const {
  const auto after =
      std::ranges::partition_point(points_, [&](const CurvePoint& point) { return cost_of(point) <= cost; });
  if (after == points_.begin()) return {};
  const CurvePoint& point = *(after - 1);
  return {share_removed(point), static_cast<double>(share_of(point.removed_bound, answers_))};
}

double CurveView::cost_of(const CurvePoint& point) const {
  return static_cast<double>(point.cost) / std::pow(10.0, decimals_);
}

double CurveView::share_removed(const CurvePoint& point) const {
  return static_cast<double>(share_of(point.removed, answers_));
}

double CurveView::last_cost() const {
  return points_.empty() ? 1 : cost_of(points_.back());
}

const CurvePoint* CurveView::point_for(const Goal& goal) const {
  const Decimal number = number_of(goal);
  const Count denominator = pow(Count(10), number.decimals);
  if (goal.kind == Goal::Kind::Budget) {
    const Count scaled = number.units * pow(Count(10), decimals_);
    const auto after = std::ranges::partition_point(
        points_, [&](const CurvePoint& point) { return point.cost * denominator <= scaled; });
    return after == points_.begin() ? nullptr : &*(after - 1);
  }
  const bool percent = goal.kind == Goal::Kind::Percent;
  const Count wanted = number.units * (percent ? answers_ : pow(Count(10), result_.decimals));
  const Count scale = percent ? denominator * 100 : denominator;
  const auto found = std::ranges::partition_point(
      points_, [&](const CurvePoint& point) { return point.removed * scale < wanted; });
  return found == points_.end() || wanted == 0 ? nullptr : &*found;
}

std::string CurveView::cost_phrase(const CurvePoint& point) const {
  const std::string cost = cost_text(point.cost, decimals_);
  return priced_ ? "a cost of " + group_digits(cost) : counted(cost, "deletion");
}

std::string CurveView::headline() const {
  std::string total =
      fmt::format("{} {} {}.", result_.query, result_.measure == Measure::Sum ? "sums to" : "has",
                  amount_phrase(result_, answers_));
  if (answers_ == 0) return total;
  if (points_.empty()) return total + " No deletion that is allowed removes any.";
  const CurvePoint& last = points_.back();
  const bool singular = result_.measure == Measure::Sum || (last.removed == 1 && answers_ != 1);
  return fmt::format("{} With {}, {} {} gone.", total, cost_phrase(last),
                     last.removed == answers_ ? "all" : amount_digits(last.removed, result_.decimals),
                     singular ? "is" : "are");
}

std::string CurveView::quality() const {
  const auto proven = static_cast<std::size_t>(std::ranges::count(points_, true, &CurvePoint::optimal));
  if (proven == points_.size() && !has_band_) return "Every point is proven optimal.";
  std::string text = fmt::format("Proven optimal at {} of {}; the best possible lies in the band.",
                                 group_digits(std::to_string(proven)), counted(points_.size(), "point"));
  if (result_.curve.limit != Limit::None) text.append(" ").append(limit_sentence(result_.curve.limit));
  return text;
}

}  // namespace delprop
