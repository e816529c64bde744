// The recursion tree as lines of text, for the terminal and for the hover's code block.
#pragma once

#include <string>
#include <vector>

#include "analysis/classify/classify.h"
#include "daemon/report/palette.h"

namespace delprop {

/// The node's atoms, escaped for a terminal and wrapped.
std::vector<std::string> tree_atom_lines(const Query& query, const TreeNode& node, std::size_t width);

/// Draws the tree with box-drawing characters. With `reasons`, a stuck leaf also says why it is hard and why
/// each step fails.
std::string tree_text(const Query& query, const TreeNode& tree, bool reasons, Palette palette = {});

}  // namespace delprop
