// The JSON of each job, as docs/command-line.md describes it. Each is one object and a line end.
#pragma once

#include <functional>
#include <iosfwd>
#include <string>

#include "analysis/classify/classify.h"

namespace delprop {

struct SolveResult;
struct CurveResult;

/// Maps a source's absolute path to a URI. The path is empty for the facts of an unsaved buffer.
using UriOfPath = std::function<std::string(const std::string&)>;

/// If `uri_of` is given, each deletion from a text file also gets a "uri".
void write_solve_json(std::ostream& out, const SolveResult& result, const UriOfPath& uri_of = {});
void write_curve_json(std::ostream& out, const CurveResult& result);
void write_explain_json(std::ostream& out, const Query& query, const Classification& classification);

}  // namespace delprop
