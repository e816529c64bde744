#include "daemon/lsp/workspace/markup.h"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <nlohmann/json.hpp>

#include "base/escape.h"

namespace delprop::lsp {
namespace {

constexpr std::size_t kMaxCellWidth = 32;

/// A fence of more backticks than the text has in a row.
std::string fence_for(std::string_view text, std::size_t shortest) {
  std::size_t run = 0;
  for (const char byte : text) {
    run = byte == '`' ? run + 1 : 0;
    shortest = std::max(shortest, run + 1);
  }
  std::string fence(shortest, '`');
  return fence;
}

}  // namespace

std::string Markup::escaped(std::string_view text) const {
  return markdown_ ? escape_markdown(text) : escape_terminal(text);
}

void Markup::start_block() {
  if (!text_.empty()) text_ += "\n\n";
  in_list_ = false;
}

void Markup::heading(std::string_view text) {
  start_block();
  text_ += markdown_ ? "**" + escaped(text) + "**" : escaped(text);
}

void Markup::paragraph(std::string_view text) {
  if (text.empty()) return;
  start_block();
  text_ += escaped(text);
}

void Markup::code(std::string_view text, std::string_view language) {
  start_block();
  if (text.ends_with('\n')) text.remove_suffix(1);
  text_ +=
      markdown_ ? fmt::format("{0}{1}\n{2}\n{0}", fence_for(text, 3), language, text) : std::string(text);
}

void Markup::item(std::string_view term, std::string_view text) {
  if (in_list_) {
    text_ += '\n';
  } else {
    start_block();
  }
  in_list_ = true;
  text_ += fmt::format("- {0}{1}{0}: {2}", markdown_ ? fence_for(term, 1) : "", term, escaped(text));
}

void Markup::table(const std::vector<std::vector<std::string>>& rows) {
  assert(!rows.empty());
  // Cells are padded in Markdown too, since some editors show its source.
  std::vector<std::vector<std::string>> cells;
  std::vector<std::size_t> widths(rows.front().size(), 3);
  for (const auto& row : rows) {
    auto& line = cells.emplace_back();
    for (std::size_t i = 0; i < widths.size(); ++i) {
      const std::string cell = i < row.size() ? shorten(escape_terminal(row[i]), kMaxCellWidth) : "";
      line.push_back(markdown_ ? escape_markdown(cell) : cell);
      widths[i] = std::max(widths[i], display_width(line.back()));
    }
  }
  auto& rule = *cells.emplace(cells.begin() + 1);
  for (const std::size_t width : widths) rule.emplace_back(width, '-');

  start_block();
  for (const auto& line : cells) {
    for (std::size_t i = 0; i < widths.size(); ++i) {
      text_ += (markdown_ ? "| " : "") + line[i];
      text_.append(widths[i] - display_width(line[i]) + (markdown_ ? 1 : 2), ' ');
    }
    if (!markdown_) text_.erase(text_.find_last_not_of(' ') + 1);
    text_ += markdown_ ? "|\n" : "\n";
  }
  text_.pop_back();
}

Json Markup::content() const {
  return {{"kind", markdown_ ? "markdown" : "plaintext"}, {"value", text_}};
}

}  // namespace delprop::lsp
