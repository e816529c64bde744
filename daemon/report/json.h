// The JSON of each job, as docs/command-line.md describes it. Each is one object and a line end.
#pragma once

#include <iosfwd>

#include "analysis/classify/classify.h"

namespace delprop {

struct SolveResult;
struct CurveResult;

/// The "format_version" of every result. It rises only if a field changes its meaning.
inline constexpr int kFormatVersion = 1;

void write_solve_json(std::ostream& out, const SolveResult& result);
void write_curve_json(std::ostream& out, const CurveResult& result);
void write_explain_json(std::ostream& out, const Query& query, const Classification& classification);

}  // namespace delprop
