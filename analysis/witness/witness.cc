#include "analysis/witness/witness.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>

#include "analysis/classify/classify.h"
#include "analysis/datalog/syntax/token.h"
#include "analysis/hardness/hardness.h"
#include "analysis/steps/minimise.h"
#include "analysis/witness/query_text.h"
#include "base/count.h"
#include "base/phrases.h"

namespace delprop {
namespace {

using Tuple = std::vector<std::string>;

template <typename Item>
void sort_distinct(std::vector<Item>& items) {
  std::ranges::sort(items);
  items.erase(std::unique(items.begin(), items.end()), items.end());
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

/// Lays the gadget on each edge of the graph.
class TableBuilder {
 public:
  TableBuilder(const Reduction& reduction, const std::vector<GraphEdge>& edges)
      : reduction_(reduction), edges_(edges) {
    for (const GraphEdge& edge : edges) {
      left_numbers_.emplace(edge.left, left_numbers_.size());
      auto& numbers = is_general_graph() ? left_numbers_ : right_numbers_;
      numbers.emplace(edge.right, numbers.size());
    }
  }

  /// How many values each Spread value takes: more than any solution of the graph's problem costs.
  std::size_t spread() const {
    const std::size_t ends = reduction_.problem == GraphProblem::MinimumKUnion ? 2 : 1;
    return (ends + reduction_.inner_cost) * edges_.size() + 1;
  }

  /// The relation's tuples, cut down to their first `width` columns.
  std::vector<Tuple> tuples(RelationId relation, std::size_t width) const {
    std::vector<Tuple> tuples;
    for (const SmallTuple& model : reduction_.tuples) {
      if (model.relation != relation) continue;
      const bool varies = has_role(model, GadgetRole::Left) || has_role(model, GadgetRole::Right) ||
                          has_role(model, GadgetRole::Edge);
      const std::size_t copies = varies ? edges_.size() * reduction_.copies : 1;
      const std::size_t indices = has_role(model, GadgetRole::Spread) ? spread() : 1;
      for (std::size_t row = 0; row < copies * indices; ++row) {
        Tuple& tuple = tuples.emplace_back();
        for (const Element element : model.elements)
          tuple.push_back(value(element, row / indices, row % indices));
      }
    }
    sort_distinct(tuples);
    for (Tuple& tuple : tuples) tuple.resize(width);
    return tuples;
  }

 private:
  /// Whether the graph need not be bipartite, so that both ends of an edge are numbered in `left_numbers_`.
  bool is_general_graph() const { return reduction_.problem == GraphProblem::VertexCover; }

  bool has_role(const SmallTuple& tuple, GadgetRole role) const {
    return std::ranges::any_of(
        tuple.elements, [&](Element each) { return each >= 0 && reduction_.values[each].role == role; });
  }

  /// The text of a gadget's element in one copy of the gadget. `index` picks among the values of a Spread
  /// element.
  std::string value(Element element, std::size_t copy, std::size_t index) const {
    if (element < 0) return reduction_.constants.text(element);
    const GadgetValue& value = reduction_.values[element];
    if (value.role == GadgetRole::Fixed) return spell(value, 0, "*");
    if (value.role == GadgetRole::Spread) return spell(value, index, std::to_string(index));
    if (value.role == GadgetRole::Edge) return spell(value, copy, fmt::format("edge {}", copy));
    const GraphEdge& edge = edges_[copy / reduction_.copies];
    const std::string& name = value.role == GadgetRole::Left ? edge.left : edge.right;
    const auto& numbers =
        value.role == GadgetRole::Left || is_general_graph() ? left_numbers_ : right_numbers_;
    return spell(value, numbers.at(name), name);
  }

  /// The text of a value: its readable `name`, or the supply's value for `number` if the type or the
  /// comparisons call for that.
  std::string spell(const GadgetValue& value, std::size_t number, const std::string& name) const {
    if (value.supply.kind != ValueSupply::Kind::Free || value.type != ValueType::Symbol)
      return value.supply.value(number);
    if (reduction_.tagged) return fmt::format("{}#{}", name, value.block);
    // If some vertex has an empty name, numbers are used, since a row of empty cells would be read as no row.
    return left_numbers_.contains("") || right_numbers_.contains("") ? std::to_string(number) : name;
  }

  const Reduction& reduction_;
  const std::vector<GraphEdge>& edges_;
  std::map<std::string_view, std::size_t> left_numbers_;
  std::map<std::string_view, std::size_t> right_numbers_;
};

bool needs_declaration(const Relation& relation) {
  return relation.declared || !relation.keys.empty() ||
         std::ranges::any_of(relation.columns,
                             [](const Column& column) { return column.type != ValueType::Symbol; });
}

/// Fills in `problem` and `meaning`, and returns the comment that heads the query.
std::string explain(const Reduction& reduction, Witness& witness) {
  const std::string& left = witness.left_relation;
  const std::string& ties = witness.edge_relation;
  const std::string each_edge = counted(witness.answers_per_edge, "answer");
  if (reduction.problem == GraphProblem::VertexCover) {
    witness.problem = "vertex-cover";
    witness.meaning = fmt::format(
        "{} holds the vertices, and each edge is a path of matches between two of them. The fewest deletions "
        "that remove every answer are the fewest vertices that cover every edge, and {} more.",
        left, group_digits(std::to_string(witness.extra_cost)));
    return fmt::format(
        "// A graph as a database: {} holds its vertices, and each edge is a path of matches.\n"
        "// The fewest deletions that remove every answer are {} more than the fewest vertices that cover "
        "every "
        "edge.\n",
        left, witness.extra_cost);
  }
  const bool both = reduction.problem == GraphProblem::MinimumKUnion;
  const bool one_atom = reduction.left == reduction.right;
  const std::string_view aim = both ? "hold both ends of" : "cover";
  witness.problem = both ? "minimum-k-union" : "partial-vertex-cover";
  witness.meaning = fmt::format(
      "{} and {} the edges. Each edge is {}, so the fewest deletions that remove the answers of j edges are "
      "the "
      "fewest vertices that {} j edges.",
      one_atom ? left + " holds the vertices"
               : fmt::format("{} holds the left vertices, {} the right ones", left, witness.right_relation),
      ties, each_edge, aim);
  return fmt::format(
      "// A bipartite graph as a database: {} its two sides, and {} its edges.\n"
      "// The fewest deletions that remove j * {} answers are as many as the fewest vertices that {} j "
      "edges.\n",
      one_atom ? left + " holds" : fmt::format("{} and {} hold", left, witness.right_relation), ties,
      witness.answers_per_edge, aim);
}

/// The relations that the rules read, in the order of their first use.
std::vector<RelationId> relations_read(const Query& query) {
  std::vector<RelationId> read;
  for (const Rule& rule : query.rules) {
    for (const std::vector<Atom>* atoms : {&rule.body, &rule.negated}) {
      for (const Atom& atom : *atoms) {
        if (std::ranges::count(read, atom.relation) == 0) read.push_back(atom.relation);
      }
    }
  }
  return read;
}

void write_tables(const Query& plain, const Reduction& reduction, const TableBuilder& builder,
                  Witness& witness) {
  for (const RelationId id : relations_read(plain)) {
    const Relation& relation = plain.relations[id];
    WitnessTable& table = witness.tables.emplace_back(
        WitnessTable{relation.name, relation.name + ".csv", builder.tuples(id, relation.columns.size())});
    table.content = csv_text(table.tuples);
    if (needs_declaration(relation)) witness.query_text += declaration_text(relation) + '\n';
    witness.query_text +=
        fmt::format(".input {}(filename={}, delimiter=\",\", headers=false, encoding=\"UTF-8\"{})\n",
                    relation.name, quote(table.file), reduction.undeletable[id] ? ", protected=true" : "");
  }
}

}  // namespace

std::optional<Witness> build_witness(const Query& query, std::vector<GraphEdge> edges) {
  const Assumptions assumptions = declared_assumptions(query);
  if (classify(query, assumptions).verdict != Verdict::NpHard) return std::nullopt;
  const std::optional<MinimalQuery> minimal = minimise(query, assumptions.nulls);
  const Query& proven = minimal ? minimal->query : query;
  const Reduction reduction = *prove_hardness(proven, assumptions.pricing).reduction;
  const bool covers_all = reduction.problem == GraphProblem::VertexCover;
  for (GraphEdge& edge : edges) {
    if (covers_all && edge.right < edge.left) std::swap(edge.left, edge.right);
  }
  sort_distinct(edges);

  const Query plain = plain_query(query, minimal ? minimal->rules[reduction.rule] : reduction.rule);
  const auto name = [&](std::uint32_t atom) {
    return plain.relations[proven.rules[reduction.rule].body[atom].relation].name;
  };
  const TableBuilder builder(reduction, edges);
  const Count answers = reduction.answers * reduction.copies *
                        pow(Count(builder.spread()), static_cast<unsigned>(reduction.spread_factors));
  Witness witness{.edges = edges.size(),
                  .answers_per_edge = covers_all ? "" : answers.str(),
                  .extra_cost = reduction.inner_cost * edges.size(),
                  .left_relation = name(reduction.left),
                  .right_relation = name(covers_all ? reduction.left : reduction.right),
                  .edge_relation = name(reduction.edges)};
  witness.query_text = explain(reduction, witness);
  if (std::ranges::any_of(query.rules,
                          [](const Rule& rule) { return rule.weight || !rule.conditions.empty(); }))
    witness.query_text +=
        "// Conditions and weights are left out: every match passes them, and all weigh the same.\n";
  if (!query.sides.empty()) witness.query_text += "// The queries to keep or spare have no answers here.\n";
  write_tables(plain, reduction, builder, witness);
  witness.query_text += query.loss == Loss::Any ? "\n// delprop: lose any\n" : "\n";
  for (const Rule& rule : plain.rules) witness.query_text += rule_text(plain, rule) + '\n';
  return witness;
}

}  // namespace delprop
