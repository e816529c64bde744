// Escaping for each output format, so that a user's text is never read as markup or as a terminal command.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace delprop {

/// Replaces control characters, direction overrides and broken UTF-8 with visible escapes such as \x1b.
std::string escape_terminal(std::string_view text);
/// Escapes a text for the content of an element, or the value of an attribute, in HTML or SVG.
std::string escape_xml(std::string_view text);
/// Escapes a text for a line or a table cell of Markdown.
std::string escape_markdown(std::string_view text);
/// Appends a JSON string with its quotes. Broken UTF-8 becomes U+FFFD.
void append_json_string(std::string& out, std::string_view text);

/// The number of terminal cells that an escaped text fills.
std::size_t display_width(std::string_view text);
/// Cuts an escaped text that is wider than `width` cells to that width, ending it with an ellipsis.
std::string shorten(std::string_view text, std::size_t width);

}  // namespace delprop
