#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "base/diagnostic.h"

namespace delprop {

/// Returns `text` with the edits applied. They must be in order and must not overlap. If `text` is only a
/// part of the file that their spans refer to, `offset` is where it begins in that file.
std::string apply_edits(std::string_view text, const std::vector<TextEdit>& edits, std::uint32_t offset = 0);

}  // namespace delprop
