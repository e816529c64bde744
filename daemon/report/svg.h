// Pictures that bring their own background, light or dark as the reader prefers. They hold no script.
#pragma once

#include <string>

#include "analysis/classify/classify.h"

namespace delprop {

struct CurveResult;
struct Goal;

std::string tree_svg(const Query& query, const Classification& classification);
std::string tree_dot(const Query& query, const Classification& classification);
/// Marks `goal`, unless it is null.
std::string curve_svg(const CurveResult& result, const Goal* goal);

}  // namespace delprop
