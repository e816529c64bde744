#include "daemon/report/json_writer.h"

#include <array>
#include <cassert>
#include <charconv>
#include <ostream>
#include <utility>

#include "base/escape.h"

namespace delprop {

JsonWriter& JsonWriter::key(std::string_view name) {
  separate();
  buffer_.append("\"").append(name).append("\": ");
  after_value_ = false;
  return *this;
}

JsonWriter& JsonWriter::escaped_key(std::string_view name) {
  string(name);
  buffer_ += ": ";
  after_value_ = false;
  return *this;
}

JsonWriter& JsonWriter::string(std::string_view text) {
  separate();
  append_json_string(buffer_, text);
  return *this;
}

JsonWriter& JsonWriter::strings(const std::vector<std::string>& texts) {
  begin_array();
  for (const std::string& text : texts) string(text);
  return end_array();
}

JsonWriter& JsonWriter::number(std::uint64_t value) {
  std::array<char, 20> digits{};
  return literal({digits.data(), std::to_chars(digits.begin(), digits.end(), value).ptr});
}

JsonWriter& JsonWriter::literal(std::string_view json) {
  separate();
  buffer_ += json;
  return *this;
}

JsonWriter& JsonWriter::new_line() {
  line_wanted_ = true;
  return *this;
}

JsonWriter& JsonWriter::open(char bracket) {
  separate();
  buffer_ += bracket;
  ++depth_;
  after_value_ = false;
  return *this;
}

JsonWriter& JsonWriter::close(char bracket) {
  assert(depth_ > 0);
  constexpr std::size_t kFlushAt = 1 << 16;
  buffer_ += bracket;
  after_value_ = true;
  if (--depth_ == 0) buffer_ += '\n';
  if (depth_ == 0 || buffer_.size() >= kFlushAt) {
    out_ << buffer_;
    buffer_.clear();
  }
  return *this;
}

void JsonWriter::separate() {
  const bool after_value = std::exchange(after_value_, true);
  if (after_value) buffer_ += ',';
  if (std::exchange(line_wanted_, false)) {
    buffer_.append("\n").append(depth_, ' ');
  } else if (after_value) {
    buffer_ += ' ';
  }
}

}  // namespace delprop
