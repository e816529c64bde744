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
  std::string refusal;  ///< Why the name cannot be changed, as a sentence; empty on success.
};

/// The edits that rename every occurrence of the name at the cursor. Refuses a new name that is malformed or
/// is already used in the same scope.
Renaming rename(const Document& document, std::uint32_t offset, std::string_view new_name);

}  // namespace delprop::editor
