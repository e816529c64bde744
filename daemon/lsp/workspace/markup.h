#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "daemon/lsp/workspace/protocol.h"

namespace delprop::lsp {

/// Builds a hover as Markdown or as plain text. Every argument is shown literally, even if it looks like
/// Markdown.
class Markup {
 public:
  explicit Markup(bool markdown) : markdown_(markdown) {}

  void heading(std::string_view text);
  /// Adds a paragraph, unless the text is empty.
  void paragraph(std::string_view text);
  void code(std::string_view text, std::string_view language);
  /// Adds an item to a list. `term` is a name, and is set as code.
  void item(std::string_view term, std::string_view text);
  /// Adds a table. The first row, which must exist, is the header.
  void table(const std::vector<std::vector<std::string>>& rows);

  /// The text so far, as an LSP MarkupContent.
  Json content() const;

 private:
  std::string escaped(std::string_view text) const;
  void start_block();

  bool markdown_;
  bool in_list_ = false;
  std::string text_;
};

}  // namespace delprop::lsp
