// Semantic tokens: what each word is, where a grammar alone could not tell.
#pragma once

#include <vector>

#include "analysis/document.h"

namespace delprop::editor {

enum class Colour {
  Query,
  Relation,
  HeadVariable,
  Variable,  ///< A variable that the head leaves out.
  Constant,
  Column,
  Type,
  Component,
  Functor,
  Keyword,
  Comment,
  String,
  Number,
};

struct ColouredSpan {
  Span span;  ///< Never crosses a line end.
  Colour colour = Colour::Variable;
  bool declaration = false;
};

/// The colours of the tokens that start within `range`, in order.
std::vector<ColouredSpan> colouring(const Document& document, Span range);

}  // namespace delprop::editor
