// A query file's text and where it lives, and messages placed in it.
#pragma once

#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/text/line_index.h"
#include "base/diagnostic.h"
#include "base/fault.h"

namespace delprop {

inline constexpr const char* kStandardInputName = "<stdin>";

struct QueryFile {
  std::string text;  ///< UTF-8.
  std::string name;  ///< The file's name in messages.
  std::string path;  ///< Absolute; empty for standard input or a buffer that was never saved.
  friend bool operator==(const QueryFile&, const QueryFile&) = default;
};

/// A line and a column, which both count from 1, or are 0 if unknown. A column counts code points.
struct SourcePoint {
  std::uint64_t line = 0;
  std::uint64_t column = 0;
};

/// Turns offsets into lines and columns. The text must outlive it.
class SourceLines {
 public:
  explicit SourceLines(std::string_view text) : text_(text), index_(text) {}
  SourcePoint locate(std::uint32_t offset) const;
  /// The text of the line with this number, from 1, without its line end.
  std::string_view line(std::uint64_t number) const;
  std::uint32_t line_start(std::uint64_t number) const { return index_.line_span(number - 1).begin; }

 private:
  std::string_view text_;
  LineIndex index_;
};

struct PlacedFix {
  struct Edit {
    SourcePoint begin;
    SourcePoint end;
    std::string text;
  };
  std::string title;
  std::vector<Edit> edits;  ///< Every edit applies to the query file.
};

/// A diagnostic, notice or fault with its place worked out.
struct Message {
  Severity severity = Severity::Error;
  std::string code;
  std::string text;
  std::string path;   ///< The data file if one is concerned, else the query file. May be empty.
  SourcePoint begin;  ///< Where the message starts in the file `path`.
  SourcePoint end;
  std::optional<Span> span;  ///< The part of the query file concerned, even when `path` is a data file.
  std::vector<RelatedPlace> related;
  std::vector<PlacedFix> fixes;

  std::string place() const;        ///< "path:line:column", as far as it is known.
  std::string placed_text() const;  ///< "path:line:column: text"
};

Message to_message(const Diagnostic& diagnostic, const QueryFile& source, const SourceLines& lines);
Message to_message(const Notice& notice, const QueryFile& source, const SourceLines& lines);
std::vector<Message> to_messages(const std::vector<Notice>& notices, const QueryFile& source);
Message to_message(const Fault& fault, const QueryFile& source);

/// Reads a query file, or standard input for "-". Throws Fault.
QueryFile read_query_file(const std::string& path);

/// The severity as a word in lower case, such as "warning".
std::string_view severity_name(Severity severity);

/// A job failed through a fault in the query, the data or the request. what() has a line for each message.
class JobError : public std::runtime_error {
 public:
  explicit JobError(std::vector<Message> messages);
  const std::vector<Message>& messages() const { return messages_; }

 private:
  std::vector<Message> messages_;
};

}  // namespace delprop
