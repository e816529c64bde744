#pragma once

#include <array>
#include <string_view>

namespace delprop::editor {

/// What completion and hover show for a directive.
struct DirectiveHelp {
  std::string_view name;
  std::string_view meaning;
  std::string_view snippet;  ///< The text to insert, with ${1:placeholders}.
};

inline constexpr auto kDirectives = std::to_array<DirectiveHelp>({
    {".decl", "Names a relation's columns and gives their types. A choice-domain after them declares a key.",
     ".decl ${1:relation}(${2:column}: ${3:symbol})"},
    {".input", "Links a relation to a data file or a SQLite table.", ".input ${1:relation}(filename=\"$2\")"},
    {".type", "Defines a type for columns.", ".type ${1:Name} <: ${2:symbol}"},
    {".output", "Makes Soufflé write a relation. It has no effect on solving.", ".output ${1:relation}"},
    {".printsize", "Makes Soufflé print a relation's size. It has no effect on solving.",
     ".printsize ${1:relation}"},
    {".comp", "Defines a Soufflé component. The rules inside one cannot be solved.",
     ".comp ${1:Name} {\n\t$0\n}"},
    {".init", "Makes an instance of a Soufflé component.", ".init ${1:instance} = ${2:Name}"},
});

}  // namespace delprop::editor
