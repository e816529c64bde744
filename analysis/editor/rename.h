#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/editor/names.h"

namespace delprop::editor {

/// Why this name cannot be renamed, as a sentence; empty if it can.
std::string rename_refusal(const Document& document, const Occurrence& subject);

struct Renaming {
  std::vector<TextEdit> edits;
  std::string refusal;  ///< Why there are none.
};

/// Refuses a new name that is malformed, or that would capture another name's occurrences.
Renaming rename(const Document& document, std::uint32_t offset, std::string_view new_name);

}  // namespace delprop::editor
