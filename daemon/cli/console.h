// Where results and messages go, and how they look there.
#pragma once

#include <functional>
#include <iosfwd>
#include <string>
#include <string_view>
#include <vector>

#include "daemon/options/invocation.h"

namespace delprop {

/// Writes to standard output, unbuffered. If the reader of a pipe has gone, the text is dropped. Any other
/// failure, such as a full disk, throws Fault.
void write_standard_output(std::string_view text);
/// Writes to standard error, unbuffered, and ignores failures.
void write_standard_error(std::string_view text);

/// The width, in columns, of the terminal behind a descriptor. It is 0 if there is no terminal, or a dumb
/// one.
std::size_t terminal_width(int descriptor);

class Console {
 public:
  explicit Console(const Invocation& call);

  const TextStyle& result_style() const { return result_style_; }
  const TextStyle& message_style() const { return message_style_; }

  /// Throws Fault if --output cannot be written, or is one of the `inputs`.
  void check_output(const std::vector<std::string>& inputs) const;
  /// Sends what `render` writes to --output, or else to standard output. Throws Fault.
  void write_result(const std::function<void(std::ostream&)>& render) const;

  /// Prints the messages on standard error, quoting from `source` the lines that they concern.
  void report(const std::vector<Message>& messages, const QueryFile& source) const;

 private:
  std::string output_;
  TextStyle result_style_;
  TextStyle message_style_;
};

}  // namespace delprop
