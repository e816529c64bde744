// A relation's parameters, for signature help and for the details of completions.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/document.h"

namespace delprop::editor {

struct Parameter {
  std::string name;
  std::string type;  ///< Empty without a `.decl`.

  std::string label() const { return type.empty() ? name : name + ": " + type; }
};

struct Signature {
  std::string relation;
  std::vector<Parameter> parameters;
  bool declared = false;

  /// The signature as text, such as "R(a: symbol, b: number)".
  std::string label() const;
};

/// Every relation, in the order of first mention. Its parameters come from its `.decl`, else from its first
/// atom outside the statement `ignored`, which is being typed.
std::vector<Signature> signatures(const Document& document, const Statement* ignored = nullptr);
std::optional<Signature> signature_of(const Document& document, std::string_view relation,
                                      const Statement* ignored = nullptr);

struct SignatureHelp {
  Signature signature;
  std::uint32_t argument =
      0;  ///< The index of the argument at the cursor; it may be past the last parameter.
};

std::optional<SignatureHelp> signature_help(const Document& document, std::uint32_t offset);

}  // namespace delprop::editor
