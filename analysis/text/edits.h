#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "base/diagnostic.h"

namespace delprop {

/// The edits must be in order and must not overlap. `offset` is where `text` begins in what their spans
/// count.
std::string apply_edits(std::string_view text, const std::vector<TextEdit>& edits, std::uint32_t offset = 0);

}  // namespace delprop
