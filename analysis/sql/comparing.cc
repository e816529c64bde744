#include "analysis/sql/comparing.h"

#include <fmt/core.h>

#include <algorithm>
#include <functional>

#include "analysis/model/values.h"
#include "analysis/sql/tokens.h"
#include "base/phrases.h"
#include "base/spelling.h"

namespace delprop::sql {
namespace {

/// Keeps the text '1' from the number 1, and keeps SQLite's order: numbers, then texts, then blobs.
constexpr std::string_view kTagged =
    "CASE typeof(@) WHEN 'text' THEN 't' || @ WHEN 'blob' THEN 'x' || hex(@) ELSE @ END";
/// What numeric affinity does: a text becomes a number if all of it is one.
constexpr std::string_view kNumericAffinity =
    "CASE WHEN CAST(@ AS NUMERIC) = @ THEN CAST(@ AS NUMERIC) ELSE @ END";

template <typename Test>
bool all_typed(std::span<const Value> values, Test test) {
  return std::ranges::all_of(values, [&](const Value& value) { return std::invoke(test, value.typing); });
}

void wrap_terms(std::span<Value> values, std::string_view pattern) {
  for (Value& value : values) {
    if (value.is_term()) value = wrapped(std::move(value), pattern);
  }
}

void read_all_as(std::span<Value> values, ValueType type) {
  for (Value& value : values) value.read_as = type;
}

/// A COLLATE decides, else the first column. In SQLite even one that has no collation of its own.
std::string deciding_collation(std::span<const Value> values, Dialect dialect) {
  for (const Value& value : values) {
    if (value.typing.is_collated) return value.typing.collation;
  }
  for (const Value& value : values) {
    const bool is_default =
        value.typing.collation.empty() && (dialect != Dialect::Sqlite || !value.typing.is_column);
    if (!is_default) return value.typing.collation;
  }
  return {};
}

/// These return what stands in the way, if anything does.
std::string apply_collation(std::span<Value> values, Dialect dialect, bool ordered) {
  const std::string collation = deciding_collation(values, dialect);
  if (collation.empty() || (collation == "locale" && !ordered)) return {};
  if (collation == "locale") return "the order of a locale";
  if (collation != "nocase" && collation != "rtrim") return "the collation " + quoted_text(collation);
  if (ordered && dialect == Dialect::Postgres) return "the order of a locale";
  const std::string_view call = collation == "nocase" ? "lower(@)" : "rtrim(@)";
  wrap_terms(values, dialect == Dialect::Sqlite
                         ? fmt::format("CASE typeof(@) WHEN 'text' THEN {} ELSE @ END", call)
                         : std::string(call));
  return {};
}

/// "Type conversions prior to comparison", in SQLite's manual.
void apply_affinity(const Value& one, Value& other) {
  if (!one.typing.is_column || !other.is_term()) return;
  if (one.typing.is_number() && !other.typing.is_number()) {
    other = wrapped(std::move(other), kNumericAffinity);
    other.typing.type = SqlType::Decimal;
  } else if (one.typing.is_text() && !other.typing.is_column && !other.typing.is_text()) {
    other = wrapped(std::move(other), "CAST(@ AS TEXT)");
    other.typing.type = SqlType::Text;
  }
}

std::string align_in_sqlite(std::span<Value> values, bool ordered) {
  std::string obstacle = apply_collation(values, Dialect::Sqlite, ordered);
  const bool all_text = all_typed(values, &Typing::is_text);
  if (!all_text && !all_typed(values, &Typing::is_number)) wrap_terms(values, kTagged);
  read_all_as(values, all_text ? ValueType::Symbol : ValueType::Float);
  return obstacle;
}

std::string align_texts(std::span<Value> values, Dialect dialect, bool ordered) {
  if (!all_typed(values, [](const Typing& each) { return each.type != SqlType::PaddedText; })) {
    for (Value& value : values) {
      if (value.typing.declared != "text") value = wrapped(std::move(value), "rtrim(CAST(@ AS VARCHAR))");
    }
  }
  return apply_collation(values, dialect, ordered);
}

std::string align(std::span<Value> values, Dialect dialect, bool ordered) {
  const auto is_number = [&](const Value& each) {
    return each.typing.is_number() || (dialect == Dialect::Sqlite && each.typing.type == SqlType::Boolean);
  };
  for (const Value& value : values) {
    if (!value.is_term() && !is_number(value)) return "a choice between texts";
  }
  if (dialect == Dialect::Sqlite) return align_in_sqlite(values, ordered);

  // The database has checked that they can be compared, so a function's result is of the other side's kind.
  const auto typed = std::ranges::find_if(values, [](const Value& each) {
    return each.typing.type != SqlType::Unknown || !each.typing.declared.empty();
  });
  const Typing known = typed == values.end() ? Typing() : typed->typing;
  for (Value& value : values) {
    if (value.typing.type == SqlType::Unknown && value.typing.declared.empty())
      value.typing.type = known.type;
  }
  if (all_typed(values, &Typing::is_number)) {
    // A single-precision 0.1 is written like any other 0.1, but equals none.
    const auto is_single = [](const Typing& each) {
      return is_listed(folded(each.declared), " real float float4 ");
    };
    if (std::ranges::any_of(values, is_single, &Value::typing) && !all_typed(values, is_single) &&
        dialect == Dialect::Postgres)
      wrap_terms(values, "CAST(@ AS DOUBLE PRECISION)");
    read_all_as(values, ValueType::Float);
    return {};
  }
  if (all_typed(values, &Typing::is_text)) return align_texts(values, dialect, ordered);
  const bool alike = !known.declared.empty() &&
                     all_typed(values, [&](const Typing& each) { return each.declared == known.declared; });
  if (all_typed(values, &Typing::is_time)) {
    if (!alike && values.size() > 1) wrap_terms(values, "CAST(@ AS TIMESTAMP(6))");
    return {};
  }
  if (all_typed(values, [](const Typing& each) { return each.type == SqlType::Boolean; })) return {};
  if (!ordered && (alike || values.size() == 1)) return apply_collation(values, dialect, ordered);
  return "values whose types differ, or are not known before the query runs";
}

}  // namespace

Value comparison(Value left, Comparator comparator, Value right, Dialect dialect, Span span) {
  if (left.kind == Value::Kind::Opaque) return left;
  if (right.kind == Value::Kind::Opaque) return right;
  if (dialect == Dialect::Sqlite) {
    apply_affinity(left, right);
    apply_affinity(right, left);
  }
  std::vector<Value> sides{std::move(left), std::move(right)};
  if (const std::string obstacle = align(sides, dialect, is_ordering(comparator)); !obstacle.empty()) {
    return opaque_value("a comparison across tables that rests on " + obstacle,
                        obstacle.ends_with("locale") ? "Add COLLATE \"C\", if the order of bytes will do."
                        : obstacle.ends_with("runs") ? "CAST both sides to one type of text, number or date."
                                                     : "",
                        span);
  }
  Value value = compound(Value::Kind::Compare, std::move(sides), span);
  value.comparator = comparator;
  return value;
}

void make_distinguishable(std::span<Value> values, Dialect dialect) {
  std::optional<Value> opaque;
  for (const Value& value : values) {
    if (value.is_term()) continue;
    opaque =
        value.kind == Value::Kind::Opaque
            ? value
            : opaque_value("distinct values of an expression that reads several tables",
                           "List its columns instead, if that tells the same answers apart.", value.span);
  }
  if (const std::string obstacle = opaque ? "" : align(values, dialect, false); !obstacle.empty())
    opaque = opaque_value("a DISTINCT or UNION that rests on " + obstacle, "CAST them to one type.",
                          values.front().span);
  if (opaque) std::ranges::fill(values, *opaque);
}

Value as_number(Value value, Dialect dialect) {
  if (!value.is_term()) return value;
  // SQLite reads any text as a number here, and lets any column hold text.
  if (dialect == Dialect::Sqlite && !(value.literal && value.literal->numeric && value.operands.empty())) {
    value = wrapped(std::move(value), "@ + 0");
    if (!value.typing.is_number()) value.typing.type = SqlType::Decimal;
  }
  if (value.typing.type != SqlType::Unknown && !value.typing.is_number()) {
    return opaque_value(
        fmt::format("arithmetic across tables on {}, which is no number", quoted_text(value.shown)),
        "Let each side of a comparison read one table, as in `b.day > a.day + 30`.", value.span);
  }
  value.read_as = ValueType::Float;
  return value;
}

}  // namespace delprop::sql
