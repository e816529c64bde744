// Pictures that bring their own background, light or dark as the reader prefers. They hold no script.
#pragma once

#include <string>

#include "analysis/classify/classify.h"

namespace delprop {

struct CurveResult;

std::string tree_svg(const Query& query, const Classification& classification);
std::string tree_dot(const Query& query, const Classification& classification);
std::string curve_svg(const CurveResult& result);

}  // namespace delprop
