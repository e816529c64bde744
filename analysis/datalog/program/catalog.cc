#include "analysis/datalog/program/catalog.h"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>

#include "analysis/datalog/syntax/keywords.h"
#include "analysis/model/values.h"
#include "analysis/text/fingerprint.h"
#include "base/phrases.h"
#include "base/unicode.h"

namespace delprop {
namespace {

std::optional<UnsupportedPart> unsupported_in_declaration(const Definition& definition) {
  const Declaration& declaration = *definition.declaration->declaration();
  if (declaration.copied_from) return UnsupportedPart{"`debug_delta`", definition.declared_at};
  for (const Name& qualifier : declaration.qualifiers) {
    if (qualifier.text != "eqrel") continue;
    return UnsupportedPart{fmt::format("the equivalence relation {} (`eqrel`)", definition.name),
                           qualifier.span};
  }
  if (declaration.keys.empty() || definition.rules.empty()) return std::nullopt;
  return UnsupportedPart{
      fmt::format("a choice among the answers of {} (`choice-domain` on a relation with rules)",
                  definition.name),
      declaration.keys.front().front().span};
}

/// Whether the older form `.decl R(...) input` links R's default file. It does unless an `.input` already
/// links that file.
bool has_input_qualifier(const Definition& definition) {
  const auto names_a_source = [](const Statement* input) {
    return std::ranges::any_of(input->io()->options,
                               [](const OptionSyntax& option) { return is_path_option(option.key.text); });
  };
  return std::ranges::count(definition.declaration->declaration()->qualifiers, "input", &Name::text) > 0 &&
         std::ranges::all_of(definition.inputs, names_a_source);
}

std::vector<Fact> values_of_facts(const Definition& definition, const LineIndex& lines) {
  std::vector<Fact> facts;
  facts.reserve(definition.facts.size());
  for (const HeadUse& use : definition.facts) {
    if (use.head->terms.size() != definition.arity()) continue;
    Fact& fact =
        facts.emplace_back(Fact{.span = use.head->span, .line = lines.position(use.name.begin).line + 1});
    fact.values.reserve(use.head->terms.size());
    for (const TermSyntax& term : use.head->terms) {
      const bool numeric = term.kind == TermSyntax::Kind::Number;
      const bool in_numeric_column =
          !definition.types.empty() && definition.types[fact.values.size()] != ValueType::Symbol;
      fact.values.push_back(
          {numeric && in_numeric_column ? plain_number(term.text) : term.text, numeric, term.span});
    }
  }
  return facts;
}

}  // namespace

bool Definition::is_inlined() const {
  return declaration != nullptr &&
         std::ranges::count(declaration->declaration()->qualifiers, "inline", &Name::text) > 0;
}

std::optional<std::size_t> Definition::arity() const {
  if (declaration != nullptr) {
    return declaration->declaration()->copied_from ? std::nullopt : std::optional(types.size());
  }
  return facts.empty() ? std::nullopt : std::optional(facts.front().head->terms.size());
}

std::optional<std::size_t> Definition::find_column(std::string_view column) const {
  assert(declaration != nullptr);
  const std::vector<ColumnSyntax>& columns = declaration->declaration()->columns;
  auto found = std::ranges::find(columns, column,
                                 [](const ColumnSyntax& each) -> std::string_view { return each.name.text; });
  if (found == columns.end()) {
    found = std::ranges::find(columns, fold_case(column),
                              [](const ColumnSyntax& each) { return fold_case(each.name.text); });
  }
  return found == columns.end() ? std::nullopt : std::optional<std::size_t>(found - columns.begin());
}

std::optional<Diagnostic> Definition::check_arity(std::size_t arguments, Span atom) const {
  const std::optional<std::size_t> wanted = arity();
  if (!wanted || wanted == arguments) return std::nullopt;
  const bool declared = declaration != nullptr;
  return Diagnostic{
      .code = "arity",
      .message = fmt::format("{} has {} here, but {} {}. {}", name, counted(arguments, "argument"),
                             declared ? "is declared with" : "its first fact has", *wanted,
                             arguments < wanted ? "Give one for each column; in a body, `_` skips one."
                                                : "Remove the extra ones."),
      .span = atom,
      .related = {declared ? RelatedPlace{declared_at, "The declaration"}
                           : RelatedPlace{facts.front().name, "The first fact"}}};
}

Catalog::Catalog(const std::vector<Statement>& statements, const LineIndex& lines) : types_(statements) {
  for (const Statement& statement : statements) {
    if (statement.depth == 0 || statement.declaration() == nullptr) continue;
    for (const Name& name : statement.declaration()->relations) declared_in_components_.insert(name.text);
  }
  std::vector<std::string_view> components;
  for (const Statement& statement : statements) {
    components.resize(statement.depth);
    if (components.empty()) {
      add(statement);
    } else {
      add_in_component(statement, components.back());
    }
    if (statement.kind == StatementKind::ComponentBegin) {
      components.push_back(statement.mentions.empty() ? std::string_view() : statement.mentions.front().text);
    }
  }
  for (Definition& definition : definitions_) complete(definition, lines);
}

const Definition* Catalog::find(std::string_view name) const {
  const auto found = by_name_.find(name);
  return found == by_name_.end() ? nullptr : found->second;
}

bool Catalog::is_in_instance(std::string_view name) const {
  const std::size_t dot = name.find('.');
  return dot != std::string_view::npos && instances_.contains(name.substr(0, dot));
}

Definition& Catalog::define(std::string_view name) {
  Definition*& definition = by_name_[name];
  if (definition == nullptr) definition = &definitions_.emplace_back(Definition{.name = name});
  return *definition;
}

void Catalog::add_head(const HeadUse& use, Definition& definition) {
  if (use.statement->kind == StatementKind::Fact) {
    definition.facts.push_back(use);
    return;
  }
  if (definition.rules.empty()) {
    definition.query = queries_.size();
    queries_.push_back(&definition);
  }
  definition.rules.push_back(use);
}

void Catalog::add(const Statement& statement) {
  if (const Clause* clause = statement.clause()) {
    for (const AtomSyntax& head : clause->heads) {
      add_head({&statement, &head, head.relation.span}, define(head.relation.text));
    }
  } else if (const Declaration* declaration = statement.declaration()) {
    for (const Name& name : declaration->relations) {
      Definition& definition = define(name.text);
      if (definition.declaration != nullptr) continue;
      definition.declaration = &statement;
      definition.declared_at = name.span;
    }
  } else if (statement.kind == StatementKind::Input && !statement.broken) {
    for (const Name& name : statement.io()->relations) define(name.text).inputs.push_back(&statement);
  } else if (statement.kind == StatementKind::Instance && !statement.mentions.empty()) {
    instances_.insert(statement.mentions.front().text);
  } else if (statement.kind == StatementKind::Rule) {
    // The rule is broken, so its heads are known only from the guessed mentions.
    for (const Mention& mention : statement.mentions) {
      if (mention.role == Role::HeadRelation)
        add_head({&statement, nullptr, mention.span}, define(mention.text));
    }
  }
}

/// Components are not solved. Their rules become unsupported queries, and an outer relation that they add
/// rows to becomes unsupported too.
void Catalog::add_in_component(const Statement& statement, std::string_view component) {
  for (const Mention& mention : statement.mentions) {
    const bool fills =
        mention.role == (statement.kind == StatementKind::Input ? Role::Relation : Role::HeadRelation);
    if (!fills) continue;
    if (!declared_in_components_.contains(mention.text)) {
      define(mention.text).unsupported = {
          fmt::format("the component {}, which adds to {}", component, mention.text), mention.span};
    }
    if (statement.kind != StatementKind::Rule) continue;
    auto& [name, definition] =
        *in_components_.try_emplace(fmt::format("{}.{}", component, mention.text)).first;
    if (definition == nullptr) {
      definition = &definitions_.emplace_back(Definition{.name = name, .in_component = true});
      definition->unsupported = {"a component", mention.span};
    }
    add_head({&statement, nullptr, mention.span}, *definition);
  }
}

/// Fills in what depends on all the statements: the column types, the facts' values and the signature.
void Catalog::complete(Definition& definition, const LineIndex& lines) const {
  Fingerprint signature;
  if (definition.declaration != nullptr) {
    signature.add(definition.declaration->id);
    for (const ColumnSyntax& column : definition.declaration->declaration()->columns) {
      definition.types.push_back(types_.find(column.type.text).value_or(ValueType::Symbol));
      signature.add(static_cast<std::uint64_t>(definition.types.back()));
    }
    if (!definition.unsupported) definition.unsupported = unsupported_in_declaration(definition);
    if (has_input_qualifier(definition))
      definition.inputs.insert(definition.inputs.begin(), definition.declaration);
  }
  for (const Statement* input : definition.inputs) signature.add(input->id);
  for (const HeadUse& fact : definition.facts) {
    const std::vector<UnsupportedPart>& unsupported_parts = fact.statement->clause()->unsupported_parts;
    if (unsupported_parts.empty() || definition.unsupported) continue;
    definition.unsupported = {fmt::format("{} in a fact of {} (a constant such as a date needs quotes)",
                                          unsupported_parts[0].what, definition.name),
                              unsupported_parts[0].span};
  }
  if (!definition.facts.empty()) {
    signature.add(definition.facts.front().statement->id);
    definition.fact_values = std::make_shared<const std::vector<Fact>>(values_of_facts(definition, lines));
  }
  if (definition.unsupported) {
    signature.add(std::hash<std::string>()(definition.unsupported->what));
    signature.add(definition.unsupported->span.begin);
    signature.add(definition.unsupported->span.end);
  }
  definition.signature = signature.value();
}

Relation stored_relation(std::string_view name, const Definition* definition, std::size_t arity,
                         Span first_use) {
  Relation relation{.name = std::string(name), .span = first_use};
  relation.columns.resize(arity);
  if (definition == nullptr) return relation;
  relation.facts = definition->fact_values;
  for (const Statement* statement : definition->inputs) {
    Input& input = relation.inputs.emplace_back(Input{.span = statement->span});
    if (statement->io() == nullptr) continue;
    for (const auto& [key, value] : statement->io()->options) {
      input.options.push_back({key.text, value.text, {key.span.begin, value.span.end}});
    }
  }
  if (definition->declaration == nullptr) return relation;
  const Declaration& declaration = *definition->declaration->declaration();
  relation.declared = true;
  relation.span = definition->declared_at;
  relation.columns.clear();
  for (const ColumnSyntax& column : declaration.columns) {
    relation.columns.push_back({column.name.text, definition->types[relation.columns.size()]});
  }
  for (const std::vector<Name>& names : declaration.keys) {
    std::vector<std::uint32_t> key;
    for (const Name& column : names) {
      const auto found = std::ranges::find(relation.columns, column.text, &Column::name);
      if (found != relation.columns.end())
        key.push_back(static_cast<std::uint32_t>(found - relation.columns.begin()));
    }
    if (key.size() == names.size()) relation.keys.push_back(std::move(key));
  }
  return relation;
}

}  // namespace delprop
