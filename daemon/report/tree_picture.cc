// The recursion tree as boxes, in SVG and in Graphviz's language.
#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "base/escape.h"
#include "daemon/report/layout.h"
#include "daemon/report/summary.h"
#include "daemon/report/svg.h"
#include "daemon/report/svg_canvas.h"
#include "daemon/report/tree_text.h"

namespace delprop {
namespace {

constexpr std::size_t kBoxCells = 58;  ///< The most characters in a line of a box.
constexpr double kPadding = 10;
constexpr double kGap = 26;
constexpr double kTreeMargin = 20;

struct PictureLine {
  std::string text;
  TextLook look;
  int indent = 0;  ///< In characters.
};

struct Box {
  std::vector<PictureLine> lines;
  Ink fill = Ink::Card;
  Ink stroke = Ink::Faint;
  double width = 0;
  double height = 0;
  std::vector<Box> children;
  double children_width = 0;

  double subtree_width() const { return std::max(width, children_width); }
};

std::vector<PictureLine> lines_of(const Query& query, const TreeNode& node, Ink heading) {
  std::vector<PictureLine> lines{{std::string(step_name(node.step)), {.ink = heading, .bold = true}}};
  for (std::string& text : tree_atom_lines(query, node, kBoxCells))
    lines.push_back({std::move(text), {Ink::Accent}});
  for (std::string& text : wrap_words(escape_terminal(node.summary), kBoxCells))
    lines.push_back({std::move(text)});
  for (std::string& text : wrap_words(escape_terminal(node.hardness), kBoxCells))
    lines.push_back({std::move(text)});
  for (const StepFailure& failure : node.failures) {
    const std::string reason =
        fmt::format("{}: {}", step_name(failure.step), escape_terminal(failure.reason));
    int indent = 0;
    for (std::string& text : wrap_words(reason, kBoxCells - 2)) {
      lines.push_back({std::move(text), {Ink::Faint}, std::exchange(indent, 2)});
    }
  }
  return lines;
}

Box box_of(const Query& query, const TreeNode& node) {
  Box box;
  if (node.children.empty()) {
    box.fill = node.step == Step::Stuck ? Ink::BadWash : Ink::GoodWash;
    box.stroke = node.step == Step::Stuck ? Ink::Bad : Ink::Good;
  }
  box.lines = lines_of(query, node, node.children.empty() ? box.stroke : Ink::Text);
  for (const PictureLine& line : box.lines) {
    box.width =
        std::max(box.width, (display_width(line.text) + line.indent) * SvgCanvas::kCellWidth + 2 * kPadding);
  }
  box.height = box.lines.size() * SvgCanvas::kLineHeight + 2 * kPadding;
  for (const TreeNode& child : node.children) {
    box.children_width += box.children.empty() ? 0 : kGap;
    box.children_width += box.children.emplace_back(box_of(query, child)).subtree_width();
  }
  return box;
}

/// Draws a box, centred on the x coordinate `centre`, and its subtree below it. Returns the y of the lowest
/// edge drawn.
double draw(SvgCanvas& canvas, const Box& box, double centre, double top) {
  const double left = centre - box.width / 2;
  canvas.box(left, top, box.width, box.height, box.fill, box.stroke);
  double baseline = top + kPadding - 5;
  for (const PictureLine& line : box.lines) {
    baseline += SvgCanvas::kLineHeight;
    canvas.text(left + kPadding + line.indent * SvgCanvas::kCellWidth, baseline, line.text, line.look);
  }

  const double bottom = top + box.height;
  double lowest = bottom;
  double x = centre - box.children_width / 2;
  for (const Box& child : box.children) {
    const double child_centre = x + child.subtree_width() / 2;
    canvas.line(fmt::format("M{:.1f} {:.1f}v{}H{:.1f}v{}", centre, bottom, kGap / 2, child_centre, kGap / 2),
                Ink::Faint);
    lowest = std::max(lowest, draw(canvas, child, child_centre, bottom + kGap));
    x += child.subtree_width() + kGap;
  }
  return lowest;
}

std::string escape_dot(std::string_view text) {
  std::string out;
  for (const char byte : text) {
    if (byte == '"' || byte == '\\') out += '\\';
    out += byte;
    if (byte == '&') out += "amp;";
  }
  return out;
}

void write_dot_nodes(std::string& out, const Box& box, std::size_t& next_id) {
  const std::size_t id = next_id++;
  std::string label;
  for (const PictureLine& line : box.lines)
    label += repeated(" ", line.indent) + escape_dot(line.text) + "\\l";
  out += fmt::format("  n{} [label=\"{}\", color=\"{}\", fillcolor=\"{}\"];\n", id, label,
                     light_colour(box.stroke), light_colour(box.fill));
  for (const Box& child : box.children) {
    out += fmt::format("  n{} -> n{};\n", id, next_id);
    write_dot_nodes(out, child, next_id);
  }
}

}  // namespace

std::string tree_svg(const Query& query, const Classification& classification) {
  const Box root = box_of(query, classification.tree);
  const double inner_width = std::max(root.subtree_width(), kBoxCells * SvgCanvas::kCellWidth);
  const auto cells = static_cast<std::size_t>(inner_width / SvgCanvas::kCellWidth);
  const std::string title = escape_terminal(verdict_headline(query.name, classification.verdict));

  SvgCanvas canvas;
  double baseline = kTreeMargin + 12;
  canvas.text(kTreeMargin, baseline, shorten(title, cells), {.bold = true});
  for (const std::string& line : wrap_words(escape_terminal(classification.reason), cells)) {
    baseline += SvgCanvas::kLineHeight;
    canvas.text(kTreeMargin, baseline, line, {Ink::Faint});
  }
  const double lowest = draw(canvas, root, kTreeMargin + inner_width / 2, baseline + kTreeMargin);
  return canvas.finish(inner_width + 2 * kTreeMargin, lowest + kTreeMargin, title);
}

std::string tree_dot(const Query& query, const Classification& classification) {
  // The boxes are filled and the edges are mid-grey, so the page behind may be any colour.
  std::string out = fmt::format(
      "digraph \"{}\" {{\n  bgcolor=\"transparent\";\n  edge [color=\"#808893\"];\n"
      "  node [shape=box, style=\"filled,rounded\", fontname=\"Courier\", fontsize=11, fontcolor=\"{}\"];\n",
      escape_dot(escape_terminal(query.name)), light_colour(Ink::Text));
  std::size_t next_id = 0;
  write_dot_nodes(out, box_of(query, classification.tree), next_id);
  return out + "}\n";
}

}  // namespace delprop
