// Writes JSON as it goes, so that a million deletions need no document in memory.
#pragma once

#include <cstdint>
#include <iosfwd>
#include <string>
#include <string_view>
#include <vector>

namespace delprop {

class JsonWriter {
 public:
  explicit JsonWriter(std::ostream& out) : out_(out) {}

  JsonWriter& begin_object() { return open('{'); }
  JsonWriter& end_object() { return close('}'); }
  JsonWriter& begin_array() { return open('['); }
  JsonWriter& end_array() { return close(']'); }
  /// Writes a key. The name must need no escape.
  JsonWriter& key(std::string_view name);
  /// Writes a key that may hold any text.
  JsonWriter& escaped_key(std::string_view name);
  JsonWriter& string(std::string_view text);
  JsonWriter& strings(const std::vector<std::string>& texts);
  JsonWriter& number(std::uint64_t value);
  JsonWriter& boolean(bool value) { return literal(value ? "true" : "false"); }
  /// Writes a text that is JSON already.
  JsonWriter& literal(std::string_view json);
  /// Puts the next key or element on a line of its own.
  JsonWriter& new_line();

 private:
  JsonWriter& open(char bracket);
  /// Writes a closing bracket. Closing the outermost value ends the line and hands everything to the stream.
  JsonWriter& close(char bracket);
  /// Writes the comma, and the space or line break, that must come before the next key or value.
  void separate();

  std::ostream& out_;
  std::string buffer_;
  std::size_t depth_ = 0;
  bool after_value_ = false;
  bool line_wanted_ = false;
};

}  // namespace delprop
