#include "daemon/report/render.h"

#include <algorithm>
#include <array>
#include <cassert>
#include <ostream>

#include "daemon/report/deletions_csv.h"
#include "daemon/report/json.h"
#include "daemon/report/numbers.h"
#include "daemon/report/svg.h"
#include "engine/result.h"

namespace delprop {
namespace {

void write_curve_csv(std::ostream& out, const CurveResult& result) {
  const int decimals = result.cost_decimals;
  out << "cost,removed,optimal,removed_bound\n";
  for (const CurvePoint& point : result.curve.points) {
    out << cost_text(point.cost, decimals) << ',' << amount_text(point.removed, result.decimals)
        << (point.optimal ? ",true," : ",false,") << amount_text(point.removed_bound, result.decimals)
        << '\n';
  }
}

}  // namespace

std::optional<Format> parse_format(std::string_view name) {
  // The names are in the order of Format.
  constexpr std::array<std::string_view, 8> kNames{"text", "json", "csv",    "sql",
                                                   "svg",  "dot",  "github", "sarif"};
  const auto* const found = std::ranges::find(kNames, name);
  if (found == kNames.end()) return std::nullopt;
  return static_cast<Format>(found - kNames.begin());
}

void write_solve(std::ostream& out, const SolveResult& result, Format format, const TextStyle& style) {
  if (format == Format::Sql) {
    out << result.script;
  } else if (format == Format::Csv) {
    write_deletions_csv(out, result);
  } else if (format == Format::Json) {
    write_solve_json(out, result);
  } else {
    assert(format == Format::Text);
    write_solve_text(out, result, style);
  }
}

void write_curve(std::ostream& out, const CurveResult& result, Format format, const TextStyle& style) {
  if (format == Format::Json) {
    write_curve_json(out, result);
  } else if (format == Format::Csv) {
    write_curve_csv(out, result);
  } else if (format == Format::Svg) {
    out << curve_svg(result);
  } else {
    assert(format == Format::Text);
    write_curve_text(out, result, style);
  }
}

void write_explain(std::ostream& out, const Query& query, const Classification& classification, Format format,
                   const TextStyle& style) {
  if (format == Format::Json) {
    write_explain_json(out, query, classification);
  } else if (format == Format::Svg) {
    out << tree_svg(query, classification);
  } else if (format == Format::Dot) {
    out << tree_dot(query, classification);
  } else {
    assert(format == Format::Text);
    out << explain_text(query, classification, style);
  }
}

}  // namespace delprop
