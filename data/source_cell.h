#pragma once

#include <string>

namespace delprop {

/// A cell as its source spells it, before numbers and accents are normalised.
struct SourceCell {
  enum class Kind { Text, Number, Blob, Null, TextOrNull };
  Kind kind = Kind::Text;  ///< TextOrNull is a file's cell that an import may have turned into NULL.
  std::string text;        ///< Hexadecimal for a blob.

  friend auto operator<=>(const SourceCell&, const SourceCell&) = default;
};

}  // namespace delprop
