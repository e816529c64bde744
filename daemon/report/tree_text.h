// The recursion tree as lines of text, for the terminal and for the hover's code block.
#pragma once

#include <string>

#include "analysis/classify/classify.h"
#include "daemon/report/palette.h"

namespace delprop {

/// "R1(A, B)", with the attributes left at the atom's node. Not escaped.
std::string tree_atom_text(const Query& query, const TreeAtom& atom);

/// With `reasons`, a stuck leaf lists why each step fails.
std::string tree_text(const Query& query, const TreeNode& tree, bool reasons, Palette palette = {});

}  // namespace delprop
