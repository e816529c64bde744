// Results for people. Everything here is escaped for a terminal.
#pragma once

#include <cstddef>
#include <iosfwd>
#include <string>
#include <string_view>

#include "analysis/classify/classify.h"
#include "daemon/report/palette.h"

namespace delprop {

struct Overview;
struct SolveResult;
struct CurveResult;

struct TextStyle {
  Palette palette;
  std::size_t width = 100;  ///< The terminal's columns, to which prose and plots are fitted.
  std::size_t shown = 10;   ///< The most deletions listed for one relation.
};

std::string explain_text(const Query& query, const Classification& classification,
                         const TextStyle& style = {});
void write_solve_text(std::ostream& out, const SolveResult& result, const TextStyle& style = {});
void write_curve_text(std::ostream& out, const CurveResult& result, const TextStyle& style = {});

/// The sentences that open a solve's report: what is removed, any side effects, how good the solution is, and
/// for SQL whether the database checked it.
std::string outcome_text(const SolveResult& result, const TextStyle& style);
/// The section "Read:", which says how each input was read.
std::string inputs_text(const Overview& result, const TextStyle& style);
/// Escapes the prose for a terminal, and wraps it to the style's width.
std::string paragraph(std::string_view prose, const TextStyle& style);

}  // namespace delprop
