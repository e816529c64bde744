// Pictures that read well on light and dark pages. They hold no script and no style sheet.
#pragma once

#include <string>

#include "analysis/classify/classify.h"

namespace delprop {

struct CurveResult;
struct Goal;

std::string tree_svg(const Query& query, const Classification& classification);
/// Marks `goal`, unless it is null.
std::string curve_svg(const CurveResult& result, const Goal* goal);

}  // namespace delprop
