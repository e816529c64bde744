// Lines and columns of fixed-width text. All text given here is already escaped.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace delprop {

std::string pad_right(std::string_view text, std::size_t width);
std::string pad_left(std::string_view text, std::size_t width);
std::string repeated(std::string_view text, std::size_t times);
std::vector<std::string> split_words(std::string_view text);

/// Fills lines of at most `width` cells with the pieces, a space between two. A longer piece is cut short.
std::vector<std::string> fill_lines(const std::vector<std::string>& pieces, std::size_t width);
/// Breaks a text into lines between its words.
std::vector<std::string> wrap_words(std::string_view text, std::size_t width);

}  // namespace delprop
