// The curve in a terminal: a plot, and a table of some of its points.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cassert>
#include <cmath>
#include <ostream>

#include "base/phrases.h"
#include "daemon/report/curve_view.h"
#include "daemon/report/layout.h"
#include "daemon/report/numbers.h"
#include "daemon/report/share.h"
#include "daemon/report/text.h"

namespace delprop {
namespace {

constexpr int kPlotRows = 12;
constexpr std::size_t kAxisWidth = 6;

/// One row of the plot, counted from the bottom. A cell is filled in eighths, or shaded where only the bound
/// reaches it.
std::string plot_row(const std::vector<CurveView::Sample>& samples, int row) {
  constexpr std::array<std::string_view, 9> kBlocks{" ", "▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"};
  const auto eighths = [&](double share) {
    return std::clamp(std::lround((share * kPlotRows - row) * 8), 0L, 8L);
  };
  std::string text;
  for (const CurveView::Sample& sample : samples) {
    const long filled = eighths(sample.removed);
    text += filled < 4 && eighths(sample.bound) >= filled + 2 ? "░" : kBlocks[filled];
  }
  return text.erase(text.find_last_not_of(' ') + 1);
}

void write_plot(std::ostream& out, const CurveView& view, const CurvePoint* marked, const TextStyle& style) {
  const std::size_t columns = std::clamp<std::size_t>(style.width, 32, 72) - kAxisWidth - 2;
  // The axis runs a tenth past the last cost, so that the last step shows.
  const auto last_column = static_cast<std::size_t>(static_cast<double>(columns) / 1.1);
  std::vector<CurveView::Sample> samples(columns);
  for (std::size_t i = 0; i < columns; ++i)
    samples[i] = view.at(view.last_cost() * (static_cast<double>(i) / last_column));

  for (int row = kPlotRows - 1; row >= 0; --row) {
    const bool labelled = (row + 1) % (kPlotRows / 4) == 0;
    out << pad_left(labelled ? fmt::format("{}% ", (row + 1) * 100 / kPlotRows) : "", kAxisWidth)
        << (labelled ? "┤" : "│") << style.palette.cyan(plot_row(samples, row)) << '\n';
  }
  std::vector<std::string> axis(columns, "─");
  axis.front() = axis[last_column] = "┬";
  if (marked != nullptr) {
    axis[static_cast<std::size_t>(std::ceil(view.cost_of(*marked) / view.last_cost() * last_column))] =
        style.palette.yellow("▲");
  }
  const std::string title = pad_left(view.cost_title(), (last_column + view.cost_title().size()) / 2);
  out << repeated(" ", kAxisWidth) << "└" << joined(axis, "") << '\n'
      << repeated(" ", kAxisWidth + 1) << '0' << pad_right(title, last_column - 1)
      << compact_number(view.last_cost()) << '\n';
}

/// The points for the table, in order: all of them if there are at most `most`, or else the first, the last,
/// the marked one, and those that reach some round percentages.
std::vector<const CurvePoint*> listed_points(const CurveResult& result, const CurveView& view,
                                             const CurvePoint* marked, std::size_t most) {
  const std::vector<CurvePoint>& points = result.curve.points;
  assert(!points.empty());
  std::vector<const CurvePoint*> listed{&points.front(), &points.back(), marked};
  if (points.size() <= most) {
    for (const CurvePoint& point : points) listed.push_back(&point);
  }
  for (const char* percent : {"10", "25", "50", "75", "90"})
    listed.push_back(view.point_for({Goal::Kind::Percent, percent}));
  std::erase(listed, nullptr);
  std::ranges::sort(listed);
  listed.erase(std::unique(listed.begin(), listed.end()), listed.end());
  return listed;
}

void write_table(std::ostream& out, const CurveResult& result, const CurveView& view,
                 const CurvePoint* marked, const TextStyle& style) {
  const std::vector<const CurvePoint*> listed = listed_points(result, view, marked, style.shown);
  std::vector<std::array<std::string, 4>> rows{{view.cost_title(), "removed", "share", "at most"}};
  for (const CurvePoint* point : listed) {
    rows.push_back({group_digits(cost_text(point->cost, result.cost_decimals)),
                    amount_digits(point->removed, result.decimals),
                    percent_text(share_of(point->removed, result.answers)),
                    amount_digits(point->removed_bound, result.decimals)});
  }
  std::vector<std::string> lines(rows.size());
  for (std::size_t column = 0; column < (view.has_band() ? 4U : 3U); ++column) {
    std::size_t width = 0;
    for (const auto& row : rows) width = std::max(width, row[column].size());
    for (std::size_t i = 0; i < rows.size(); ++i) lines[i] += pad_left(rows[i][column], width + 2);
  }
  out << style.palette.bold(lines.front()) << '\n';
  for (std::size_t i = 0; i < listed.size(); ++i) {
    out << lines[i + 1] << (listed[i] == marked ? style.palette.yellow("  ▲") : "") << '\n';
  }
  if (listed.size() < result.curve.points.size()) {
    out << style.palette.dim(fmt::format("  {} of {}; --show all lists them", listed.size(),
                                         counted(result.curve.points.size(), "point")))
        << '\n';
  }
}

}  // namespace

void write_curve_text(std::ostream& out, const CurveResult& result, const TextStyle& style) {
  const CurveView view(result);
  out << style.palette.bold(paragraph(view.headline(), style)) << '\n';
  if (!result.curve.points.empty()) {
    const CurvePoint* marked = view.marked();
    out << paragraph(view.quality(), style) << "\n\n";
    write_plot(out, view, marked, style);
    out << '\n';
    write_table(out, result, view, marked, style);
  }
  out << '\n' << inputs_text(result, style);
}

}  // namespace delprop
