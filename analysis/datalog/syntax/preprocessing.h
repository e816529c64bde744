// Records what a file asks of the C preprocessor, which Soufflé runs first and delprop does not.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/diagnostic.h"

namespace delprop {

class Preprocessing {
 public:
  /// Reads a comment that begins with `#`; call it for each one in order. If the line is a preprocessor
  /// directive other than `#elif`, `#else` or `#endif`, returns a hint that it is ignored.
  std::optional<Diagnostic> read_line(std::string_view line, Span span);
  /// Records Soufflé's own `.include`, and returns a hint that it is not followed.
  Diagnostic read_include(Span span);

  /// Whether the file has a preprocessor directive or an `.include`.
  bool is_used() const { return used_; }
  const std::vector<Span>& includes() const { return includes_; }
  /// The place where the macro is first defined, or null if it is not.
  const Span* find_macro(std::string_view name) const;
  /// The opening line (`#if`, `#ifdef` or `#ifndef`) of the first outermost conditional that overlaps `span`.
  std::optional<Span> condition_on(Span span) const;

 private:
  struct Conditional {
    Span opening;
    std::uint32_t end = 0;
    std::string guard;  ///< The X of `#ifndef X`, until the next directive.
  };

  void define(std::string_view name, Span span);

  bool used_ = false;
  std::vector<Span> includes_;
  std::map<std::string, Span, std::less<>> macros_;
  std::vector<Conditional> conditionals_;  ///< The outermost conditionals, in order.
  std::size_t depth_ = 0;                  ///< How many conditionals are open.
};

}  // namespace delprop
