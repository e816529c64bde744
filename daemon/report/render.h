// Chooses the renderer for a format, for the command line and the language server alike.
#pragma once

#include <iosfwd>
#include <optional>
#include <string_view>
#include <vector>

#include "base/control.h"
#include "daemon/report/text.h"

namespace delprop {

enum class Format { Text, Json, Csv, Sql, Svg, Dot, Github, Sarif };

std::optional<Format> parse_format(std::string_view name);

/// Text, Json, Csv or Sql. Returns the warnings that go with an export. Sql reads the sources again, so it
/// may throw Fault or Stopped.
std::vector<Notice> write_solve(std::ostream& out, const SolveResult& result, Format format,
                                const TextStyle& style = {}, const Control& control = {});
/// Text, Json, Csv or Svg. The plots mark `goal`, unless it is null.
void write_curve(std::ostream& out, const CurveResult& result, Format format, const Goal* goal = nullptr,
                 const TextStyle& style = {});
/// Text, Json, Svg or Dot.
void write_explain(std::ostream& out, const Query& query, const Classification& classification, Format format,
                   const TextStyle& style = {});

}  // namespace delprop
