#include "engine/query_spans.h"

#include <fmt/core.h>

#include <cassert>
#include <utility>
#include <vector>

#include "analysis/plan/unparse.h"

namespace delprop {
namespace {

/// Takes out of a query what its `==` must not see. A span that is missed here only makes two queries differ,
/// and the data is then read again.
struct SpanExtractor {
  std::vector<Span> spans;
  /// The text of the parts that a query holds by pointer, which `==` would compare by address.
  std::vector<std::string> shared_parts;

  void take(Span& span) { spans.push_back(std::exchange(span, {})); }
  void take(Term& term) { take_all(term.span, term.constant.span); }
  void take(Atom& atom) { take_all(atom.span, atom.terms); }
  void take(Comparison& comparison) { take_all(comparison.span, comparison.left, comparison.right); }
  void take(Expression& expression) { take_all(expression.span, expression.term, expression.operands); }
  void take(Column& column) { take(column.span); }
  void take(InputOption& option) { take(option.span); }
  void take(Input& input) { take_all(input.span, input.options); }
  void take(SideQuery& side) { take(side.query); }

  void take(Rule& rule) {
    take_all(rule.span, rule.head, rule.body, rule.comparisons, rule.conditions, rule.negated);
    if (rule.weight) take(*rule.weight);
  }

  void take(Relation& relation) {
    take_all(relation.span, relation.columns, relation.inputs);
    std::string& text = shared_parts.emplace_back();
    const auto facts = std::exchange(relation.facts, nullptr);
    for (std::size_t i = 0; facts && i < facts->size(); ++i) {
      const Fact& fact = (*facts)[i];
      spans.push_back(fact.span);
      text += fmt::format("{}:", fact.line);
      for (const Constant& value : fact.values) text += fmt::format("{} {},", value.text.size(), value.text);
    }
  }

  void take(Query& query) {
    take_all(query.span, query.rules, query.relations, query.sides);
    if (const auto flat = std::exchange(query.sql, nullptr))
      std::ranges::move(plan::match_selects(*flat, {}), std::back_inserter(shared_parts));
  }

  template <typename Part>
  void take(std::vector<Part>& parts) {
    for (Part& part : parts) take(part);
  }

  template <typename... Parts>
  void take_all(Parts&... parts) {
    (take(parts), ...);
  }
};

}  // namespace

std::optional<MovedSpans> moved_spans(Query before, Query after) {
  SpanExtractor old_parts;
  SpanExtractor new_parts;
  old_parts.take(before);
  new_parts.take(after);
  if (before != after || old_parts.shared_parts != new_parts.shared_parts) return std::nullopt;
  assert(old_parts.spans.size() == new_parts.spans.size());
  MovedSpans moved;
  for (std::size_t i = 0; i < old_parts.spans.size(); ++i) {
    if (old_parts.spans[i] != new_parts.spans[i]) moved.emplace(old_parts.spans[i], new_parts.spans[i]);
  }
  return moved;
}

}  // namespace delprop
