#include "analysis/editor/outline.h"

#include <algorithm>
#include <unordered_set>

#include "analysis/editor/names.h"
#include "analysis/model/limits.h"

namespace delprop::editor {
namespace {

class OutlineBuilder {
 public:
  explicit OutlineBuilder(const Document& document) : document_(document), queries_(index_queries(document)) {
    for (const Relation& relation : document.relations()) {
      if (!relation.declared) unlisted_.insert(relation.name);
    }
  }

  std::vector<Symbol> build() && {
    for (const Statement& statement : document_.statements()) {
      for (Symbol& component : open_) component.span.end = statement.span.end;
      if (statement.kind == StatementKind::ComponentEnd) close_component();
      for (const Mention& mention : statement.mentions) add(statement, mention);
    }
    while (!open_.empty()) close_component();
    return std::move(symbols_);
  }

 private:
  std::vector<Symbol>& level() { return open_.empty() ? symbols_ : open_.back().children; }

  void close_component() {
    if (open_.empty()) return;
    Symbol component = std::move(open_.back());
    open_.pop_back();
    level().push_back(std::move(component));
  }

  void add(const Statement& statement, const Mention& mention) {
    const auto symbol = [&](SymbolKind kind, std::string detail = "") {
      return Symbol{mention.text, kind, std::move(detail), statement.span, mention.span};
    };
    const bool is_first = &mention == statement.mentions.data();
    const bool is_fact = statement.kind == StatementKind::Fact;
    if (mention.role == Role::DeclaredRelation) {
      level().push_back(symbol(SymbolKind::Relation));
      if (const Declaration* declaration = statement.declaration()) add_columns(*declaration, level().back());
    } else if (mention.role == Role::DeclaredType) {
      level().push_back(symbol(SymbolKind::Type));
    } else if (mention.role == Role::HeadRelation && statement.kind == StatementKind::Rule) {
      const auto query = queries_.find(mention.text);
      const bool has_verdict = query != queries_.end() && !query->second->faulty;
      level().push_back(
          symbol(SymbolKind::Query, has_verdict ? verdict_label(query->second->verdict()) : ""));
    } else if (is_first && statement.kind == StatementKind::ComponentBegin && open_.size() < kMaxNesting) {
      open_.push_back(symbol(SymbolKind::Component));
    } else if ((is_fact || statement.kind == StatementKind::Input) &&
               kind_of(mention.role) == NameKind::Relation && unlisted_.erase(mention.text) > 0) {
      level().push_back(symbol(SymbolKind::Relation, is_fact ? "facts" : "input"));
    }
  }

  static void add_columns(const Declaration& declaration, Symbol& relation) {
    for (const auto& [name, type] : declaration.columns) {
      relation.children.push_back(
          {name.text, SymbolKind::Column, type.text, {name.span.begin, type.span.end}, name.span});
    }
  }

  const Document& document_;
  QueryIndex queries_;
  std::unordered_set<std::string_view> unlisted_;  ///< The undeclared relations that have no symbol yet.
  std::vector<Symbol> symbols_;
  std::vector<Symbol> open_;  ///< The components that are not yet closed, outermost first.
};

bool same_facts(const Statement& first, const Statement& second) {
  const auto is_fact = [](const Statement& s) {
    return s.kind == StatementKind::Fact && !s.mentions.empty();
  };
  return is_fact(first) && is_fact(second) && first.mentions.front().text == second.mentions.front().text;
}

void fold_statements(const Document& document, std::vector<Fold>& found) {
  std::vector<std::uint32_t> component_starts;
  const Statement* previous = nullptr;
  for (const Statement& statement : document.statements()) {
    if (statement.kind == StatementKind::ComponentBegin) {
      component_starts.push_back(statement.span.begin);
    } else if (statement.kind == StatementKind::ComponentEnd && !component_starts.empty()) {
      found.push_back({{component_starts.back(), statement.span.end}});
      component_starts.pop_back();
    } else if (previous != nullptr && same_facts(*previous, statement)) {
      found.back().span.end = statement.span.end;
    } else {
      found.push_back({statement.span});
    }
    previous = &statement;
  }
}

void fold_comments(const Document& document, std::vector<Fold>& found) {
  const auto line = [&](std::uint32_t offset) { return document.lines().position(offset).line; };
  bool in_run = false;
  for (const Token& token : document.tokens()) {
    const bool is_comment = token.kind == TokenKind::Comment;
    if (is_comment && in_run && line(found.back().span.end) + 1 == line(token.span.begin)) {
      found.back().span.end = token.span.end;
    } else if (is_comment) {
      found.push_back({token.span, true});
    }
    in_run = is_comment && token.starts_line;
  }
}

}  // namespace

std::vector<Symbol> outline(const Document& document) {
  return OutlineBuilder(document).build();
}

std::vector<Fold> folds(const Document& document) {
  std::vector<Fold> found;
  fold_statements(document, found);
  fold_comments(document, found);
  std::erase_if(found, [&](const Fold& fold) {
    return document.lines().position(fold.span.begin).line == document.lines().position(fold.span.end).line;
  });
  std::ranges::sort(found, {}, &Fold::span);
  return found;
}

std::string verdict_label(Verdict verdict) {
  if (verdict == Verdict::Ptime) return "polynomial";
  return verdict == Verdict::NpHard ? "NP-hard" : std::string(verdict_name(verdict));
}

}  // namespace delprop::editor
