// The shape of a file: its symbols, and the parts that fold.
#pragma once

#include <string>
#include <vector>

#include "analysis/document.h"

namespace delprop::editor {

enum class SymbolKind { Query, Relation, Column, Type, Component };

struct Symbol {
  std::string name;
  SymbolKind kind = SymbolKind::Relation;
  std::string detail;
  Span span;
  Span name_span;
  std::vector<Symbol> children;
};

/// Every rule, declaration, type and component, and the first `.input` or fact of an undeclared relation.
std::vector<Symbol> outline(const Document& document);

struct Fold {
  Span span;  ///< Covers two lines or more.
  bool comment = false;
};

/// The ranges that can fold, in order: statements, components, runs of comments, and runs of one relation's
/// facts.
std::vector<Fold> folds(const Document& document);

/// A verdict as a word for people: "NP-hard", "polynomial".
std::string verdict_label(Verdict verdict);

}  // namespace delprop::editor
