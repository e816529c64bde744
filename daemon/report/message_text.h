// Messages as a compiler prints them: the place, the text, and the source line with carets under it.
#pragma once

#include <string>

#include "daemon/report/palette.h"
#include "engine/query_file.h"

namespace delprop {

/// Formats the messages about one query file, which must outlive the printer.
class MessagePrinter {
 public:
  MessagePrinter(const QueryFile& source, Palette palette)
      : source_(source), lines_(source.text), palette_(palette) {}

  /// The message with its line end. An error or a warning also quotes the source and lists its fixes.
  std::string text(const Message& message) const;

 private:
  std::string colour(Severity severity, std::string_view text) const;
  std::string excerpt(const Message& message) const;

  const QueryFile& source_;
  SourceLines lines_;
  Palette palette_;
};

}  // namespace delprop
