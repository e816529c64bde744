// Soufflé's built-in words, which must agree with grammar/grammar.js. Only the directives are reserved; the
// other words can also serve as names.
#pragma once

#include <span>
#include <string_view>

namespace delprop {

struct DirectiveInfo {
  std::string_view word;
  std::string_view example;
};

std::span<const DirectiveInfo> known_directives();
const DirectiveInfo* find_directive(std::string_view word);

bool is_aggregator_word(std::string_view word);  ///< `count`, `min`, ...
bool is_functor_word(std::string_view word);     ///< `cat`, `range`, ..., and the aggregators.
bool is_operator_word(std::string_view word);    ///< `band`, `lnot`, ...
bool is_qualifier_word(std::string_view word);   ///< What may follow a declaration: `inline`, ...

/// Whether the value of this `.input` option says where the data is: `filename`, `dbname` or `database`.
bool is_path_option(std::string_view key);

}  // namespace delprop
