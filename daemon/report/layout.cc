#include "daemon/report/layout.h"

#include <algorithm>

#include "base/escape.h"

namespace delprop {
namespace {

std::string padding(std::string_view text, std::size_t width) {
  return repeated(" ", width - std::min(width, display_width(text)));
}

}  // namespace

std::string pad_right(std::string_view text, std::size_t width) {
  return std::string(text) + padding(text, width);
}

std::string pad_left(std::string_view text, std::size_t width) {
  return padding(text, width).append(text);
}

std::string repeated(std::string_view text, std::size_t times) {
  std::string out;
  while (times-- > 0) out += text;
  return out;
}

std::vector<std::string> fill_lines(const std::vector<std::string>& pieces, std::size_t width) {
  std::vector<std::string> lines;
  for (const std::string& piece : pieces) {
    if (lines.empty() || display_width(lines.back()) + 1 + display_width(piece) > width) {
      lines.push_back(shorten(piece, width));
    } else {
      lines.back().append(" ").append(piece);
    }
  }
  return lines;
}

std::vector<std::string> split_words(std::string_view text) {
  std::vector<std::string> words;
  while (!text.empty()) {
    const std::string_view word = text.substr(0, text.find(' '));
    words.emplace_back(word);
    text.remove_prefix(std::min(text.size(), word.size() + 1));
  }
  return words;
}

std::vector<std::string> wrap_words(std::string_view text, std::size_t width) {
  return fill_lines(split_words(text), width);
}

}  // namespace delprop
