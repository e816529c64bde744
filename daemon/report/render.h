// Chooses the renderer for a format, for the command line and the language server alike.
#pragma once

#include <iosfwd>
#include <optional>
#include <string_view>

#include "daemon/report/text.h"

namespace delprop {

enum class Format { Text, Json, Csv, Sql, Svg, Dot, Github, Sarif };

std::optional<Format> parse_format(std::string_view name);

/// Whether a solution in this format is to be acted on, and so needs Session::prepare_export.
inline bool is_export(Format format) {
  return format == Format::Csv || format == Format::Sql;
}

/// Renders a solution. The format must be Text, Json, Csv or Sql.
void write_solve(std::ostream& out, const SolveResult& result, Format format, const TextStyle& style = {});
/// Renders a curve. The format must be Text, Json, Csv or Svg.
void write_curve(std::ostream& out, const CurveResult& result, Format format, const TextStyle& style = {});
/// Renders a verdict and its recursion tree. The format must be Text, Json, Svg or Dot.
void write_explain(std::ostream& out, const Query& query, const Classification& classification, Format format,
                   const TextStyle& style = {});

}  // namespace delprop
