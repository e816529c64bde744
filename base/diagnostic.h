#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace delprop {

/// Byte offsets into the UTF-8 text of a query file; `end` is one past the last byte.
struct Span {
  std::uint32_t begin = 0;
  std::uint32_t end = 0;
  friend auto operator<=>(const Span&, const Span&) = default;
};

enum class Severity { Error, Warning, Information, Hint };

struct TextEdit {
  Span span;
  std::string replacement;
};

struct Fix {
  std::string title;
  std::vector<TextEdit> edits;
};

struct RelatedPlace {
  Span span;
  std::string message;
};

struct Diagnostic {
  Severity severity = Severity::Error;
  std::string code;
  std::string message;
  Span span;
  std::vector<RelatedPlace> related;
  std::vector<Fix> fixes;
};

}  // namespace delprop
