#include "analysis/witness/query_text.h"

#include <fmt/core.h>

#include "analysis/datalog/syntax/characters.h"
#include "analysis/datalog/syntax/token.h"
#include "analysis/model/values.h"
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

}  // namespace

std::string declaration_text(const Relation& relation) {
  std::vector<std::string> columns;
  for (const Column& column : relation.columns) {
    const std::string name = column.name.empty() ? fmt::format("column{}", columns.size()) : column.name;
    columns.push_back(fmt::format("{}: {}", name, type_name(column.type)));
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

std::string rule_text(const Query& query) {
  const Rule& rule = query.rules.front();
  std::vector<std::string> body;
  body.reserve(rule.body.size() + rule.comparisons.size());
  for (const Atom& atom : rule.body)
    body.push_back(atom_text(rule, query.relations[atom.relation].name, atom.terms));
  for (const auto& [left, comparator, right, span] : rule.comparisons) {
    body.push_back(
        fmt::format("{} {} {}", term_text(rule, left), comparator_sign(comparator), term_text(rule, right)));
  }
  return fmt::format("{} :- {}.", atom_text(rule, query.name, rule.head), comma_list(body));
}

}  // namespace delprop
