// What a file asks of the C preprocessor, which Soufflé runs first and delprop does not.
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
  /// Takes each comment that begins with `#`, in order. Returns a hint if it is a directive that calls for
  /// one.
  std::optional<Diagnostic> read_line(std::string_view line, Span span);
  /// The hint for Soufflé's own `.include`, which is not followed.
  Diagnostic read_include(Span span);

  bool is_used() const { return used_; }
  const std::vector<Span>& includes() const { return includes_; }
  /// The place where the macro is first defined, or null if it is not.
  const Span* find_macro(std::string_view name) const;
  /// The `#if` or the like that decides over some of the span; empty if none does.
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
  std::vector<Conditional> conditionals_;  ///< The outermost ones.
  std::size_t depth_ = 0;
};

}  // namespace delprop
