#include "analysis/hardness/signature.h"

#include <optional>
#include <type_traits>
#include <utility>

namespace delprop {
namespace {

/// Serialises the parts of a query. Lists and strings start with their length, so the text is unambiguous.
class SignatureWriter {
 public:
  std::string take() && { return std::move(text_); }

  template <class... Parts>
  void add(const Parts&... parts) {
    (add_one(parts), ...);
  }

 private:
  template <class Number>
    requires std::is_scalar_v<Number>
  void add_one(Number number) {
    text_ += std::to_string(static_cast<std::size_t>(number));
    text_ += ' ';
  }
  template <class Item>
  void add_one(const std::vector<Item>& items) {
    add(items.size());
    for (const Item& item : items) add(item);
  }
  template <class Item>
  void add_one(const std::optional<Item>& item) {
    add(item.has_value());
    if (item) add(*item);
  }
  void add_one(const std::string& text) {
    add(text.size());
    text_ += text;
  }
  void add_one(const Term& term) { add(term.variable, term.constant.text, term.constant.numeric); }
  void add_one(const Variable& variable) { add(variable.type, variable.joins_itself); }
  void add_one(const Atom& atom) { add(atom.relation, atom.terms); }
  void add_one(const Comparison& each) { add(each.left, each.comparator, each.right); }
  void add_one(const Expression& each) { add(each.kind, each.term, each.comparator, each.operands); }
  void add_one(const Column& column) { add(column.type, column.kind, column.sql, column.name); }
  void add_one(const Relation& relation) { add(relation.columns, relation.keys); }
  void add_one(const SideQuery& side) { add(side.query.rules); }
  void add_one(const Rule& rule) {
    add(rule.variables, rule.head, rule.body, rule.comparisons, rule.conditions, rule.negated, rule.weight);
  }

  std::string text_;
};

}  // namespace

std::string signature_of(const Query& query, const std::vector<Pricing>& pricing) {
  SignatureWriter writer;
  writer.add(query.rules, query.relations, query.measure, query.loss, query.sides, pricing);
  return std::move(writer).take();
}

}  // namespace delprop
