#include "analysis/witness/witness.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "analysis/classify/hardness.h"
#include "analysis/datalog/syntax/token.h"
#include "analysis/witness/query_text.h"

namespace delprop {
namespace {

using Tuple = std::vector<std::string>;

template <typename Item>
void sort_distinct(std::vector<Item>& items) {
  std::ranges::sort(items);
  items.erase(std::unique(items.begin(), items.end()), items.end());
}

std::string decimal_power(std::size_t base, std::size_t exponent) {
  std::string reversed = "1";
  for (; exponent > 0; --exponent) {
    std::size_t carry = 0;
    for (std::size_t i = 0; i < reversed.size() || carry > 0; ++i, carry /= 10) {
      if (i == reversed.size()) reversed += '0';
      carry += static_cast<std::size_t>(reversed[i] - '0') * base;
      reversed[i] = static_cast<char>('0' + carry % 10);
    }
  }
  return {reversed.rbegin(), reversed.rend()};
}

std::string csv_text(const std::vector<Tuple>& tuples) {
  std::string text;
  for (const Tuple& tuple : tuples) {
    for (const std::string& value : tuple) {
      text += &value == tuple.data() ? "\"" : ",\"";
      for (const char byte : value) text.append(byte == '"' ? 2 : 1, byte);
      text += '"';
    }
    text += '\n';
  }
  return text;
}

class TableBuilder {
 public:
  TableBuilder(const Rule& rule, const HardnessProof& proof, const std::vector<GraphEdge>& edges)
      : rule_(rule), supplies_(proof.supplies), embedding_(*proof.embedding), edges_(edges) {
    for (const GraphEdge& edge : edges) {
      left_numbers_.emplace(edge.left, left_numbers_.size());
      right_numbers_.emplace(edge.right, right_numbers_.size());
    }
  }

  /// How many values the variables of another component take.
  std::size_t spread() const { return edges_.size() + 1; }

  /// Whether the atom has just one tuple, whatever the graph.
  bool is_constant(const Atom& atom) const {
    return !has_any(atom, embedding_.carry_left | embedding_.carry_right | embedding_.spread);
  }

  std::vector<Tuple> tuples(const Atom& atom) const {
    std::vector<Tuple> tuples(has_any(atom, embedding_.spread) ? spread() : edges_.size());
    for (std::size_t row = 0; row < tuples.size(); ++row) {
      for (const Term& term : atom.terms) {
        tuples[row].push_back(term.variable ? value(*term.variable, row) : term.constant.text);
      }
    }
    sort_distinct(tuples);
    return tuples;
  }

 private:
  static bool has_any(const Atom& atom, const VariableSet& variables) {
    return std::ranges::any_of(atom.terms,
                               [&](const Term& term) { return term.variable && variables[*term.variable]; });
  }

  std::string value(VariableId variable, std::size_t row) const {
    const bool left = embedding_.carry_left[variable];
    const bool right = embedding_.carry_right[variable];
    if (embedding_.spread[variable]) return spell(variable, row, std::to_string(row));
    if (left && right) return spell(variable, row, fmt::format("edge {}", row));
    if (left) return spell(variable, left_numbers_.at(edges_[row].left), edges_[row].left);
    if (right) return spell(variable, right_numbers_.at(edges_[row].right), edges_[row].right);
    return spell(variable, 0, "*");
  }

  /// The name, unless the variable's type or comparisons call for a number.
  std::string spell(VariableId variable, std::size_t number, const std::string& name) const {
    const ValueSupply& supply = supplies_[variable];
    if (supply.kind == ValueSupply::Kind::Single) return supply.text;
    // A row of empty cells would be read as no row.
    const bool all_named = !left_numbers_.contains("") && !right_numbers_.contains("");
    const bool takes_text =
        supply.kind == ValueSupply::Kind::Free && rule_.variables[variable].type == ValueType::Symbol;
    return takes_text && all_named ? name : supply.text + std::to_string(supply.first + number);
  }

  const Rule& rule_;
  const std::vector<ValueSupply>& supplies_;
  const Embedding& embedding_;
  const std::vector<GraphEdge>& edges_;
  std::map<std::string_view, std::size_t> left_numbers_;
  std::map<std::string_view, std::size_t> right_numbers_;
};

bool needs_declaration(const Relation& relation) {
  return relation.declared || std::ranges::any_of(relation.columns, [](const Column& column) {
           return column.type != ValueType::Symbol;
         });
}

}  // namespace

std::optional<Witness> build_witness(const Query& query, std::vector<GraphEdge> edges) {
  const Assumptions assumptions = declared_assumptions(query);
  if (classify(query, assumptions).verdict != Verdict::NpHard) return std::nullopt;
  const Shape shape = shape_of(query, assumptions.pricing);
  const HardnessProof proof = *prove_hardness(shape, assumptions.dependencies);
  if (!proof.embedding) return std::nullopt;
  sort_distinct(edges);
  const TableBuilder builder(shape.rule(), proof, edges);
  Witness witness{.edges = edges.size(),
                  .answers_per_edge = decimal_power(builder.spread(), proof.embedding->other_components),
                  .left_relation = shape.relation_name(proof.embedding->left),
                  .right_relation = shape.relation_name(proof.embedding->right),
                  .edge_relation = shape.relation_name(proof.embedding->edges)};
  witness.query_text = fmt::format(
      "// A bipartite graph as a database: {} and {} hold its two sides, and {} its edges.\n"
      "// The fewest deletions that remove j * {} answers are as many as the fewest vertices that cover j "
      "edges.\n",
      witness.left_relation, witness.right_relation, witness.edge_relation, witness.answers_per_edge);
  for (std::uint32_t i = 0; i < shape.rule().body.size(); ++i) {
    const Atom& atom = shape.rule().body[i];
    const Relation& relation = query.relations[atom.relation];
    WitnessTable& table = witness.tables.emplace_back(
        WitnessTable{relation.name, relation.name + ".csv", builder.tuples(atom)});
    table.content = csv_text(table.tuples);
    if (needs_declaration(relation)) witness.query_text += declaration_text(relation) + '\n';
    const bool kept = !shape.is_deletable(i) || builder.is_constant(atom);
    witness.query_text +=
        fmt::format(".input {}(filename={}, delimiter=\",\", headers=false, encoding=\"UTF-8\"{})\n",
                    relation.name, quote(table.file), kept ? ", protected=true" : "");
  }
  witness.query_text += '\n' + rule_text(query) + '\n';
  return witness;
}

}  // namespace delprop
