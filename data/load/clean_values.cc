#include "data/load/clean_values.h"

#include <algorithm>
#include <map>
#include <set>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "analysis/model/values.h"
#include "data/text/column_reading.h"

namespace delprop::data {
namespace {

/// A relation, and the place of one of its columns.
using RelationColumn = std::pair<RelationId, std::size_t>;

struct ComparedSymbols {
  std::set<RelationColumn> columns;
  ColumnUse use;
};

/// Finds the columns of symbols that rules compare with each other, and what else they do with them.
class SymbolUses {
 public:
  void add(const Query& query) {
    for (const Rule& rule : query.rules) {
      std::map<VariableId, RelationColumn> places;
      for (const auto* atoms : {&rule.body, &rule.negated}) {
        for (const Atom& atom : *atoms) add(query.relations[atom.relation], atom, places);
      }
      for (const Comparison& each : rule.comparisons) compare(each.left, each.comparator, each.right, places);
      for (const Expression& condition : rule.conditions) add(condition, places);
    }
    for (const SideQuery& side : query.sides) add(side.query);
  }

  std::vector<ComparedSymbols> groups;

 private:
  using Places = std::map<VariableId, RelationColumn>;

  ComparedSymbols& group_of(RelationColumn column) {
    const auto found = std::ranges::find_if(
        groups, [&](const ComparedSymbols& each) { return each.columns.contains(column); });
    return found != groups.end() ? *found : groups.emplace_back(ComparedSymbols{{column}});
  }

  void merge(RelationColumn one, RelationColumn other) {
    if (group_of(one).columns.contains(other)) return;
    ComparedSymbols gone = std::exchange(group_of(other), {});
    group_of(one).columns.merge(gone.columns);
    group_of(one).use.merge(gone.use);
  }

  void add(const Relation& relation, const Atom& atom, Places& places) {
    for (std::size_t i = 0; i < atom.terms.size() && relation.table.empty(); ++i) {
      if (relation.columns[i].type != ValueType::Symbol || relation.columns[i].kind == ColumnKind::RowId)
        continue;
      const Term& term = atom.terms[i];
      const RelationColumn column{atom.relation, i};
      if (term.variable) {
        merge(places.try_emplace(*term.variable, column).first->second, column);
      } else {
        group_of(column).use.texts.push_back(term.constant.text);
      }
    }
  }

  void compare(const Term& left, Comparator comparator, const Term& right, const Places& places) {
    for (const auto& [one, other] : {std::pair(&left, &right), std::pair(&right, &left)}) {
      if (!one->variable || !places.contains(*one->variable)) continue;
      const RelationColumn column = places.at(*one->variable);
      if (other->variable && places.contains(*other->variable)) merge(column, places.at(*other->variable));
      ColumnUse& use = group_of(column).use;
      if (!other->variable) use.texts.push_back(other->constant.text);
      if (is_ordering(comparator)) use.is_ordered = use.as_value = true;
    }
  }

  void add(const Expression& expression, const Places& places) {
    using enum Expression::Kind;
    const std::vector<Expression>& operands = expression.operands;
    if (expression.kind == Compare && operands[0].kind == Term && operands[1].kind == Term)
      return compare(operands[0].term, expression.comparator, operands[1].term, places);
    for (const Expression& operand : operands) {
      const std::optional<VariableId> variable = operand.term.variable;
      if (operand.kind == Term && variable && places.contains(*variable))
        group_of(places.at(*variable)).use.as_text = true;
      add(operand, places);
    }
  }
};

/// Rewrites each group of compared columns in one spelling.
class Cleaner {
 public:
  Cleaner(const Provenance& provenance, std::vector<Table>& tables, Dictionary& dictionary)
      : provenance_(provenance), tables_(tables), dictionary_(dictionary) {}

  void clean(const ComparedSymbols& group, std::vector<Notice>& notices) {
    if (!needs_survey(group)) return;
    std::vector<Spelling> spellings;
    spellings.reserve(group.columns.size());
    for (const RelationColumn& column : group.columns) spellings.push_back(survey(column));
    const bool are_numbers = spellings.front().kind() == Spelling::Kind::Number;
    const std::vector<ColumnReading> readings = are_numbers
                                                    ? whole_number_readings(spellings)
                                                    : choose_readings(spellings, group.use, false, notices);
    if (are_numbers) warn_of_serial_dates(spellings.front(), group.use, notices);
    auto reading = readings.begin();
    for (const RelationColumn& column : group.columns) rewrite(values_of(column), *reading++);
  }

 private:
  std::vector<ValueId>& values_of(RelationColumn column) {
    return tables_[column.first].columns[column.second];
  }

  /// Returns the link of a relation that is one text file with quoting, or else null. A `.facts` file has no
  /// quoting, and is taken exactly.
  const Link* text_link(RelationId relation) const {
    const std::vector<Segment>& segments = provenance_.relations[relation].segments;
    if (segments.size() != 1 || !provenance_.links[segments[0].input]) return nullptr;
    const Link& link = *provenance_.links[segments[0].input];
    return link.source->format().quoting ? &link : nullptr;
  }

  /// Whether the group may need rewriting, judged by each column's first value. That nearly always rules it
  /// out.
  bool needs_survey(const ComparedSymbols& group) {
    if (group.columns.size() < 2 && group.use.texts.empty() && !group.use.is_ordered) return false;
    return std::ranges::any_of(group.columns, [&](RelationColumn column) {
      Spelling top;
      for (const ValueId value : values_of(column)) {
        if (value != kNullValue) top.add(dictionary_.text(value), 0);
        if (!top.first.text.empty()) break;
      }
      const bool is_written_whole = top.first.text.ends_with(".0") && group.columns.size() > 1;
      const bool is_odd_number = top.kind() == Spelling::Kind::Number &&
                                 (is_written_whole || std::ranges::any_of(group.use.texts, is_iso_date));
      return text_link(column.first) != nullptr &&
             (is_odd_number || top.kind() == Spelling::Kind::Truth ||
              (top.kind() == Spelling::Kind::Date && (!top.is_plain() || group.use.is_ordered)));
    });
  }

  Spelling survey(RelationColumn column) {
    const RelationRows& rows = provenance_.relations[column.first];
    const Link* link = text_link(column.first);
    Spelling spelling{.column = rows.column_names[column.second], .file = link != nullptr ? link->name : ""};
    const std::vector<ValueId>& values = values_of(column);
    std::unordered_set<ValueId> seen{kNullValue};
    for (Row row = 0; row < values.size() && spelling.odd.text.empty(); ++row) {
      if (seen.insert(values[row]).second)
        spelling.add(dictionary_.text(values[row]),
                     link != nullptr ? rows.segments[0].lines->line_of(row) : 0);
    }
    resolve_conventions({&spelling, 1},
                        {.date_order = link != nullptr ? link->options.date_order : std::nullopt});
    return spelling;
  }

  /// Reads 1.0 as 1 where it is compared with integers. pandas writes the ids of a column with gaps in that
  /// way.
  static std::vector<ColumnReading> whole_number_readings(const std::vector<Spelling>& columns) {
    const bool are_whole = std::ranges::all_of(columns, [](const Spelling& each) {
      return each.kind() == Spelling::Kind::Number && each.is_plain() && !each.with_point.has_fraction;
    });
    const bool converts = are_whole && !std::ranges::all_of(columns, &Spelling::has_point);
    std::vector<ColumnReading> readings;
    readings.reserve(columns.size());
    for (const Spelling& each : columns)
      readings.push_back(converts && each.has_point ? ColumnReading{SqlType::Integer, Spelling::Kind::Number}
                                                    : ColumnReading());
    return readings;
  }

  /// Replaces each value by its cleaned spelling. Each distinct value is cleaned once.
  void rewrite(std::vector<ValueId>& values, const ColumnReading& reading) {
    if (reading.converts == Spelling::Kind::Text) return;
    const ScanField field{.null = ""};
    std::unordered_map<ValueId, Row> places;
    SourceColumns cleaned{.columns = std::vector<std::vector<ValueId>>(1)};
    Batch batch;
    std::string scratch;
    for (const ValueId value : values) {
      if (!places.try_emplace(value, places.size()).second) continue;
      batch.add(field, value == kNullValue ? "" : reading.clean(dictionary_.text(value), scratch));
      batch.end_rows(places.size());
      if (batch.is_large()) batch.flush(dictionary_, 0, cleaned);
    }
    batch.flush(dictionary_, 0, cleaned);
    for (ValueId& value : values) value = cleaned.columns[0][places.at(value)];
  }

  const Provenance& provenance_;
  std::vector<Table>& tables_;
  Dictionary& dictionary_;
};

}  // namespace

std::vector<Notice> clean_values(const Query& query, const Provenance& provenance, std::vector<Table>& tables,
                                 Dictionary& dictionary) {
  SymbolUses uses;
  uses.add(query);
  std::vector<Notice> notices;
  Cleaner cleaner(provenance, tables, dictionary);
  for (const ComparedSymbols& group : uses.groups) cleaner.clean(group, notices);
  return notices;
}

}  // namespace delprop::data
