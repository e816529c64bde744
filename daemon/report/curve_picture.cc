// The curve in SVG: answers removed against cost, with the bound as a band above it.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <ranges>
#include <utility>

#include "base/escape.h"
#include "daemon/report/curve_view.h"
#include "daemon/report/layout.h"
#include "daemon/report/numbers.h"
#include "daemon/report/share.h"
#include "daemon/report/svg.h"
#include "daemon/report/svg_canvas.h"

namespace delprop {
namespace {

// Lengths are in pixels.
constexpr double kWidth = 760;
constexpr double kMargin = 20;
constexpr double kLeft = 112;  ///< The left edge of the plot.
constexpr double kPlotWidth = 580;
constexpr double kPlotHeight = 300;
constexpr std::size_t kLineCells = 90;  ///< The most characters in a line of the headings.

/// The distance between an axis's ticks: 1, 2 or 5 times a power of ten, chosen to give about five steps.
long double tick_step(long double range) {
  const long double power = std::pow(10.0L, std::floor(std::log10(range / 5)));
  const long double steps = range / power;
  return power * (steps <= 7 ? 1 : steps <= 14 ? 2 : steps <= 35 ? 5 : 10);
}

class CurvePicture {
 public:
  explicit CurvePicture(const CurveResult& result) : result_(result), view_(result) {}

  std::string draw() {
    write_lines(view_.headline(), {.bold = true});
    if (result_.curve.points.empty()) return canvas_.finish(kWidth, top_ + kMargin, view_.headline());
    write_lines(view_.quality(), {Ink::Faint});
    top_ += kMargin + 4;
    draw_axes();
    draw_curve();
    if (const CurvePoint* point = view_.marked()) draw_mark(*point);
    return canvas_.finish(kWidth, y_of(0) + 60, view_.headline());
  }

 private:
  long double in_user_units(const Count& units) const {
    return units.convert_to<long double>() / std::pow(10.0L, result_.decimals);
  }
  /// The cost at the right edge of the plot. It is a little past the last point, so that the last step shows.
  double cost_range() const { return view_.last_cost() * 1.04; }
  double x_of(double cost) const { return kLeft + cost / cost_range() * kPlotWidth; }
  double y_of(double share) const { return top_ + (1 - share) * kPlotHeight; }

  void write_lines(const std::string& prose, TextLook look) {
    for (const std::string& line : wrap_words(escape_terminal(prose), kLineCells)) {
      top_ += SvgCanvas::kLineHeight;
      canvas_.text(kMargin, top_, line, look);
    }
  }

  void draw_axes() {
    const auto answers = in_user_units(result_.answers);
    const long double answers_step = std::max(in_user_units(1), tick_step(answers));
    for (int i = 0; std::isfinite(answers) && i * answers_step <= answers; ++i) {
      const double y = y_of(static_cast<double>(i * answers_step / answers));
      canvas_.line(fmt::format("M{} {:.1f}h{}", kLeft, y, kPlotWidth), Ink::Grid);
      canvas_.text(kLeft - 8, y + 4, compact_number(i * answers_step), {Ink::Faint, "end"});
    }
    for (int percent = 0; percent <= 100; percent += 25) {
      const double y = y_of(percent / 100.0);
      canvas_.line(fmt::format("M{} {:.1f}h5", kLeft + kPlotWidth, y), Ink::Faint);
      canvas_.text(kLeft + kPlotWidth + 10, y + 4, fmt::format("{}%", percent), {Ink::Faint});
    }
    const double least_cost = std::pow(10.0, -result_.cost_decimals);
    const double cost_step = std::max(least_cost, static_cast<double>(tick_step(cost_range())));
    for (int i = 0; i * cost_step <= cost_range(); ++i) {
      const double x = x_of(i * cost_step);
      canvas_.line(fmt::format("M{:.1f} {}v5", x, y_of(0)), Ink::Faint);
      canvas_.text(x, y_of(0) + 20, compact_number(i * cost_step), {Ink::Faint, "middle"});
    }
    canvas_.line(fmt::format("M{} {}v{}h{}v{}", kLeft, top_, kPlotHeight, kPlotWidth, -kPlotHeight),
                 Ink::Faint);
    canvas_.text(kLeft + kPlotWidth / 2, y_of(0) + 42, view_.cost_title(), {.anchor = "middle"});
    canvas_.text(kMargin + 10, y_of(0.5),
                 result_.measure == Measure::Sum    ? "sum removed"
                 : result_.measure == Measure::Rows ? "rows removed"
                                                    : "answers removed",
                 {.anchor = "middle", .vertical = true});
  }

  /// The costs at which the picture steps: the points' own, or two for each pixel if there are more.
  std::vector<double> step_costs() const {
    constexpr std::size_t kMostSteps = 2 * static_cast<std::size_t>(kPlotWidth);
    const std::vector<CurvePoint>& points = result_.curve.points;
    std::vector<double> costs(std::min(points.size(), kMostSteps));
    for (std::size_t i = 0; i < costs.size(); ++i) {
      costs[i] = points.size() <= kMostSteps ? view_.cost_of(points[i])
                                             : view_.last_cost() * (static_cast<double>(i + 1) / kMostSteps);
    }
    return costs;
  }

  void draw_curve() {
    constexpr std::size_t kMostDots = 40;
    const std::vector<double> costs = step_costs();
    std::string curve = fmt::format("M{} {}", kLeft, y_of(0));
    for (const double cost : costs)
      curve += fmt::format("H{:.1f}V{:.1f}", x_of(cost), y_of(view_.at(cost).removed));
    curve += fmt::format("H{}", kLeft + kPlotWidth);
    if (view_.has_band()) {
      std::string band = curve;
      for (const auto cost : std::views::reverse(costs)) {
        band += fmt::format("V{:.1f}H{:.1f}", y_of(view_.at(cost).bound), x_of(cost));
      }
      canvas_.area(band + fmt::format("V{}Z", y_of(0)), Ink::AccentWash);
    }
    canvas_.line(curve, Ink::Accent, 2);
    if (costs.size() > kMostDots) return;
    for (const double cost : costs) canvas_.dot(x_of(cost), y_of(view_.at(cost).removed), Ink::Accent);
  }

  /// The top left of a label that hides no part of the curve: beside the point, or else in a corner. Since
  /// the curve never falls, one corner of the label tells whether it is clear.
  std::pair<double, double> clear_place(double x, double y, double width, double height) const {
    constexpr double kGap = 10;
    const double right = kLeft + kPlotWidth;
    const auto sample_at = [&](double at) { return view_.at((at - kLeft) / kPlotWidth * cost_range()); };
    const std::pair bottom_right{right - width - kGap, y_of(0) - height - kGap};
    for (const auto& [left, top] :
         {std::pair{x + kGap, y + kGap}, std::pair{x - width - kGap, y - height - kGap}, bottom_right,
          std::pair{kLeft + kGap, top_ + kGap}}) {
      const bool inside = left > kLeft && left + width < right && top > top_ && top + height < y_of(0);
      if (inside &&
          (top > y_of(sample_at(left).removed) || top + height < y_of(sample_at(left + width).bound))) {
        return {left, top};
      }
    }
    return bottom_right;
  }

  void draw_mark(const CurvePoint& point) {
    const double x = x_of(view_.cost_of(point));
    const double y = y_of(view_.share_removed(point));
    canvas_.line(fmt::format("M{} {:.1f}H{:.1f}V{}", kLeft, y, x, y_of(0)), Ink::Bad, 1, true);
    canvas_.dot(x, y, Ink::Bad);

    constexpr std::size_t kLongestExact = 19;  // In characters. A longer amount is rounded.
    const std::string exact = amount_digits(point.removed, result_.decimals);
    const std::string removed =
        fmt::format("{} removed ({})",
                    exact.size() <= kLongestExact ? exact : compact_number(in_user_units(point.removed)),
                    percent_text(share_of(point.removed, result_.answers)));
    const std::string cost = "with " + view_.cost_phrase(point);
    const double width =
        static_cast<double>(std::max(removed.size(), cost.size())) * SvgCanvas::kCellWidth + 16;
    const double height = 2 * SvgCanvas::kLineHeight + 12;
    const auto [left, top] = clear_place(x, y, width, height);
    canvas_.box(left, top, width, height, Ink::Paper, Ink::Bad);
    canvas_.text(left + 8, top + 19, removed);
    canvas_.text(left + 8, top + 19 + SvgCanvas::kLineHeight, cost);
  }

  const CurveResult& result_;
  CurveView view_;
  SvgCanvas canvas_;
  double top_ = 14;  ///< Moves down past the headings, and is then the top of the plot.
};

}  // namespace

std::string curve_svg(const CurveResult& result) {
  return CurvePicture(result).draw();
}

}  // namespace delprop
