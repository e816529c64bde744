#include "analysis/witness/query_text.h"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <set>

#include "analysis/datalog/syntax/characters.h"
#include "analysis/datalog/syntax/token.h"
#include "analysis/model/values.h"
#include "analysis/steps/filters.h"
#include "base/phrases.h"

namespace delprop {
namespace {

std::string term_text(const Rule& rule, const Term& term) {
  if (term.variable) return rule.variables[*term.variable].name;
  const std::string& text = term.constant.text;
  // A numeric column also takes ".5" and "5.", but only in quotes.
  const bool bare =
      term.constant.numeric && is_digit(text[text.find_first_not_of("+-")]) && !text.ends_with('.');
  return bare ? text : quote(text);
}

std::string atom_text(const Rule& rule, std::string_view name, const std::vector<Term>& terms) {
  std::vector<std::string> arguments;
  arguments.reserve(terms.size());
  for (const Term& term : terms) arguments.push_back(term_text(rule, term));
  return fmt::format("{}({})", name, comma_list(arguments));
}

/// Gives out names that are valid and differ from each other.
class Namer {
 public:
  void make_usable(std::string& name) {
    if (!is_name(name) || name == "_") {
      std::ranges::replace_if(
          name, [](unsigned char byte) { return byte >= 0x80 || !continues_word(byte); }, '_');
      name.erase(0, name.find_first_not_of('_'));
      if (!is_name(name)) name.insert(0, "v");
    }
    while (!taken_.insert(name).second) name += '_';
  }

 private:
  std::set<std::string> taken_;
};

void drop_row_id(Query& query, RelationId id) {
  Relation& relation = query.relations[id];
  relation.columns.pop_back();
  std::erase_if(relation.keys,
                [&](const auto& key) { return std::ranges::count(key, relation.columns.size()); });
  for (Rule& rule : query.rules) {
    for (std::vector<Atom>* atoms : {&rule.body, &rule.negated}) {
      for (Atom& atom : *atoms) {
        if (atom.relation == id) atom.terms.pop_back();
      }
    }
  }
}

}  // namespace

Query plain_query(Query query, std::uint32_t hard_rule) {
  assert(hard_rule < query.rules.size());
  if (query.measure != Measure::Answers && !std::ranges::all_of(query.rules, is_full)) {
    query.rules = {query.rules[hard_rule]};
    query.measure = Measure::Answers;
  }
  Namer relation_namer;
  for (RelationId id = 0; id < query.relations.size(); ++id) {
    Relation& relation = query.relations[id];
    if (query.measure != Measure::Answers && has_row_id(relation) && relation.columns.size() > 1)
      drop_row_id(query, id);
    relation_namer.make_usable(relation.name);
    Namer column_namer;
    for (std::size_t i = 0; i < relation.columns.size(); ++i) {
      std::string& name = relation.columns[i].name;
      if (name.empty()) name = fmt::format("column{}", i);
      column_namer.make_usable(name);
    }
  }
  relation_namer.make_usable(query.name);
  for (Rule& rule : query.rules) {
    Namer namer;
    const VariableSet in_body = body_variables(rule);
    for (std::size_t i = 0; i < rule.variables.size(); ++i) {
      namer.make_usable(rule.variables[i].name);
      if (!in_body[i]) rule.variables[i].name = "_";
    }
  }
  return query;
}

std::string declaration_text(const Relation& relation) {
  std::vector<std::string> columns;
  columns.reserve(relation.columns.size());
  for (const Column& column : relation.columns) {
    columns.push_back(fmt::format("{}: {}", column.name, type_name(column.type)));
  }
  std::vector<std::string> keys;
  for (const std::vector<std::uint32_t>& key : relation.keys) {
    std::vector<std::string> names;
    names.reserve(key.size());
    for (const std::uint32_t column : key) names.push_back(relation.columns[column].name);
    keys.push_back('(' + comma_list(names) + ')');
  }
  return fmt::format(".decl {}({}){}{}", relation.name, comma_list(columns),
                     keys.empty() ? "" : " choice-domain ", comma_list(keys));
}

std::string rule_text(const Query& query, const Rule& rule) {
  std::vector<std::string> body;
  body.reserve(rule.body.size() + rule.comparisons.size());
  for (const Atom& atom : rule.body)
    body.push_back(atom_text(rule, query.relations[atom.relation].name, atom.terms));
  for (const Atom& atom : rule.negated)
    body.push_back('!' + atom_text(rule, query.relations[atom.relation].name, atom.terms));
  for (const auto& [left, comparator, right, span] : rule.comparisons) {
    body.push_back(
        fmt::format("{} {} {}", term_text(rule, left), comparator_sign(comparator), term_text(rule, right)));
  }
  const std::string head =
      query.measure == Measure::Answers ? atom_text(rule, query.name, rule.head) : query.name + "(count(*))";
  return fmt::format("{} :- {}.", head, comma_list(body));
}

}  // namespace delprop
