#include "daemon/report/tree_text.h"

#include <fmt/core.h>

#include "base/escape.h"
#include "daemon/report/layout.h"

namespace delprop {
namespace {

constexpr std::size_t kAtomsWidth = 100;

struct TreeDrawing {
  const Query& query;
  bool reasons;
  Palette palette;
  std::string text;

  /// `lead` starts the node's first line, and `indent` every later one.
  void draw(const TreeNode& node, const std::string& lead, const std::string& indent) {
    const std::string_view step = step_name(node.step);
    text += lead + (node.step == Step::Stuck ? palette.red(step)
                    : node.children.empty()  ? palette.green(step)
                                             : palette.bold(step));
    if (!node.summary.empty()) text += ": " + escape_terminal(node.summary);
    text += '\n';

    const std::string margin = indent + (node.children.empty() ? "   " : "│  ");
    for (const std::string& line : tree_atom_lines(query, node, kAtomsWidth)) {
      text += margin + palette.cyan(line) + '\n';
    }
    if (reasons) {
      for (const std::string& line : wrap_words(escape_terminal(node.hardness), kAtomsWidth))
        text += margin + line + '\n';
      for (const StepFailure& failure : node.failures) {
        text += fmt::format("{}{} {}\n", margin, palette.dim(fmt::format("✗ {}:", step_name(failure.step))),
                            escape_terminal(failure.reason));
      }
    }
    for (const TreeNode& child : node.children) {
      const bool last = &child == &node.children.back();
      draw(child, indent + (last ? "└─ " : "├─ "), indent + (last ? "   " : "│  "));
    }
  }
};

}  // namespace

std::vector<std::string> tree_atom_lines(const Query& query, const TreeNode& node, std::size_t width) {
  std::vector<std::string> atoms;
  atoms.reserve(node.atoms.size());
  for (const TreeAtom& atom : node.atoms) {
    atoms.push_back(escape_terminal(describe(query, atom)) + (&atom == &node.atoms.back() ? "" : ","));
  }
  return fill_lines(atoms, width);
}

std::string tree_text(const Query& query, const TreeNode& tree, bool reasons, Palette palette) {
  TreeDrawing drawing{query, reasons, palette};
  drawing.draw(tree, "", "");
  return drawing.text;
}

}  // namespace delprop
