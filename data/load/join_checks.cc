#include "data/load/join_checks.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <unordered_map>
#include <unordered_set>

#include "base/phrases.h"
#include "base/spelling.h"
#include "data/load/provenance.h"

namespace delprop::data {
namespace {

/// A term of an atom, and the column of data that it ranges over.
struct Use {
  const Atom* atom = nullptr;
  const Term* term = nullptr;
  const std::string* relation = nullptr;
  const std::vector<ValueId>* values = nullptr;
  const ColumnSchema* column = nullptr;  ///< The source's column, or null if the source is not a table.
  bool is_sqlite = false;
  bool has_numbers = false;       ///< The source is a table, and the column holds numbers.
  bool has_numeric_text = false;  ///< The source is a table, and the column holds numbers as text.
};

/// The terms and constants that are compared with each other.
struct Comparands {
  std::vector<Use> uses;
  std::vector<std::string> constants;
  bool is_in_head = false;
};

Use use_of(const Query& query, const Atom& atom, std::size_t place, const Database& database) {
  Use use{&atom, &atom.terms[place], &query.relations[atom.relation].name,
          &database.table(atom.relation).columns[place]};
  for (const Segment& segment : database.provenance().relations[atom.relation].segments) {
    const std::optional<Link>& link = database.provenance().links[segment.input];
    if (!link || !link->is_table() || place >= link->fields.size()) continue;
    const TableSource& table = *link->source->table();
    use.column = &table.schema().columns[link->fields[place].cell];
    use.is_sqlite = table.connection()->dialect().is_dynamically_typed;
    use.has_numbers = table.kinds(link->fields[place].cell).has_numbers;
    use.has_numeric_text = table.kinds(link->fields[place].cell).has_numeric_text;
  }
  return use;
}

/// Finds two different texts among the comparands that have the same key, and returns them as `"a" and "A"`.
/// Returns an empty text if there are none.
template <typename Key>
std::string find_alike(const Comparands& all, const Database& database, const Key& key_of) {
  std::unordered_map<std::string, std::string> seen;
  const auto clash = [&](const std::string& text) {
    const std::string& first = seen.emplace(key_of(text), text).first->second;
    return first == text ? "" : quote_value(first) + " and " + quote_value(text);
  };
  for (const std::string& constant : all.constants) seen.emplace(key_of(constant), constant);
  std::unordered_set<ValueId> done = {kNullValue};
  for (const Use& use : all.uses) {
    for (const ValueId value : *use.values) {
      if (!done.insert(value).second) continue;
      if (std::string pair = clash(database.text(value)); !pair.empty()) return pair;
    }
  }
  return "";
}

/// Returns a warning if the column's collation takes two of the comparands for equal, or else an empty text.
std::string collation_warning(const Comparands& all, const Use& use, const Database& database) {
  const bool is_padded = use.column->type == SqlType::PaddedText || use.column->collation == "rtrim";
  if (!is_padded && use.column->collation != "nocase") return "";
  const std::string pair = find_alike(all, database, [&](const std::string& text) {
    return is_padded ? text.substr(0, text.find_last_not_of(' ') + 1) : folded(text);
  });
  if (pair.empty()) return "";
  return fmt::format(
      "the database takes {} as equal, since column {} of {} is {}, but here they differ; ask the "
      "question in SQL, or spell them alike",
      pair, quote_value(use.column->name), *use.relation, is_padded ? "RTRIM" : "NOCASE");
}

/// Returns a warning if SQLite would compare numbers with numeric text otherwise than delprop does, or else
/// an empty text. SQLite reads text as a number only when it meets a numeric column.
std::string affinity_warning(const Comparands& all, const Database& database) {
  const auto is_numeric = [](const Use& use) {
    return use.is_sqlite && use.column->type != SqlType::Text && use.column->type != SqlType::Unknown;
  };
  const auto numbers =
      std::ranges::find_if(all.uses, [](const Use& use) { return use.is_sqlite && use.has_numbers; });
  const auto texts =
      std::ranges::find_if(all.uses, [](const Use& use) { return use.is_sqlite && use.has_numeric_text; });
  if (numbers == all.uses.end() || texts == all.uses.end()) return "";
  const auto named = [](const Use& use) {
    return fmt::format("column {} of {}", quote_value(use.column->name), *use.relation);
  };
  const std::string cause = fmt::format("{} holds numbers, and {} numbers as text", named(*numbers),
                                        numbers == texts ? "also" : named(*texts) + " holds");
  if (std::ranges::none_of(all.uses, is_numeric)) {
    return cause +
           "; SQLite keeps the two apart, but here 1 and \"1\" are one value; ask the question in SQL, or "
           "declare the columns as number or float if that is meant";
  }
  const std::string pair = find_alike(all, database, [](const std::string& text) {
    std::string number;
    return read_plain_number(text, number) ? number : text;
  });
  if (pair.empty()) return "";
  return fmt::format(
      "{}; SQLite takes {} as equal, but here they differ; declare the columns as number or float, "
      "or ask the question in SQL",
      cause, pair);
}

void check_empty_cells(const Comparands& all, const std::string& variable, const Database& database,
                       std::vector<Notice>& notices) {
  const auto empty = database.find("", ValueType::Symbol);
  const Use* first = nullptr;
  for (const Use& use : all.uses) {
    if (!empty || all.uses.size() < 2 || std::ranges::find(*use.values, *empty) == use.values->end())
      continue;
    if (first == nullptr) first = &use;
    // A table has NULL for a missing value, so its empty text is meant.
    if (first->atom == use.atom || (first->column != nullptr && use.column != nullptr)) continue;
    notices.push_back(
        {Severity::Warning,
         "empty-join",
         fmt::format("empty cells of {} and {} join with each other on {}; set null=\"\" in their .input "
                     "if an empty cell means a missing value",
                     *first->relation, *use.relation, variable),
         {.span = use.term->span}});
  }
}

void check_comparands(const Comparands& all, const Database& database, std::vector<Notice>& notices) {
  if (all.uses.size() + all.constants.size() < 2 && !all.is_in_head) return;
  for (const Use& use : all.uses) {
    const std::string message = use.column != nullptr ? collation_warning(all, use, database) : "";
    if (message.empty()) continue;
    notices.push_back({Severity::Warning, "collation", message, {.span = use.term->span}});
    return;
  }
  if (const std::string message = affinity_warning(all, database); !message.empty()) {
    notices.push_back({Severity::Warning, "affinity", message, {.span = all.uses.back().term->span}});
  }
}

}  // namespace

std::vector<Notice> check_joins(const Query& query, const Rule& rule, const Database& database) {
  std::vector<Notice> notices;
  std::map<VariableId, Comparands> variables;
  for (const auto* atoms : {&rule.body, &rule.negated}) {
    for (const Atom& atom : *atoms) {
      const Relation& relation = query.relations[atom.relation];
      for (std::size_t i = 0; i < atom.terms.size() && relation.table.empty(); ++i) {
        if (relation.columns[i].type != ValueType::Symbol) continue;
        const Use use = use_of(query, atom, i, database);
        if (const auto variable = atom.terms[i].variable) {
          variables[*variable].uses.push_back(use);
        } else {
          check_comparands({{use}, {atom.terms[i].constant.text}}, database, notices);
        }
      }
    }
  }
  for (const Term& term : rule.head) {
    if (term.variable && query.measure == Measure::Answers) variables[*term.variable].is_in_head = true;
  }
  for (const Comparison& comparison : rule.comparisons) {
    for (const auto& [one, other] :
         {std::pair(&comparison.left, &comparison.right), std::pair(&comparison.right, &comparison.left)}) {
      if (one->variable && !other->variable)
        variables[*one->variable].constants.push_back(other->constant.text);
    }
  }
  for (const auto& [variable, all] : variables) {
    if (all.uses.empty()) continue;
    check_empty_cells(all, rule.variables[variable].name, database, notices);
    check_comparands(all, database, notices);
  }
  return notices;
}

}  // namespace delprop::data
