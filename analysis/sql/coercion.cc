#include "analysis/sql/coercion.h"

namespace delprop::sql {
namespace {

plan::Expr collated(const plan::Expr& value, const std::string& collation) {
  plan::Typing typing = value.typing;
  typing.collation = collation;
  return plan::wrapped(value, "{} COLLATE " + quote_name(collation.empty() ? "binary" : collation), typing);
}

}  // namespace

void widen(plan::Expr& value, const plan::Typing& other, const Dialect& dialect) {
  using enum SqlType;
  const plan::Typing own = value.typing;
  if (dialect.is_dynamically_typed || own.type == other.type) return;
  if (own.is_number() && other.type == Real) {
    value = plan::wrapped(value, "CAST({} AS DOUBLE PRECISION)", {.type = Real});
  } else if (own.type == Integer && other.type == Decimal) {
    // Unless each value keeps its own scale, all get that of the decimal type.
    const std::string pattern = dialect.has_scale_per_value ? "CAST({} AS numeric)"
                                : other.declared.ends_with(')')
                                    ? "COALESCE({}, CAST(NULL AS " + other.declared + "))"
                                    : "{} * 1.0";
    value = plan::wrapped(value, pattern, {Decimal, other.declared});
  } else if (own.type == Date && other.type == Timestamp) {
    value = plan::wrapped(value, "CAST({} AS TIMESTAMP)", {.type = Timestamp});
  } else if (dialect.converts_freely && other.is_text() && own.type != Unknown) {
    value = plan::wrapped(value, "CAST({} AS VARCHAR)", {.type = Text});
  }
}

void unify(plan::Expr& side, const plan::Typing& other, bool is_first, const Dialect& dialect) {
  widen(side, other, dialect);
  const auto is_plain = [](const plan::Typing& each) {
    return each.collation.empty() || each.collation == "locale";
  };
  // SQLite takes the collation of the first side. The others take any one that was declared.
  const bool takes_collation =
      dialect.is_dynamically_typed ? !is_first : is_plain(side.typing) && !is_plain(other);
  if (!side.typing.is_text() || !other.is_text() || side.typing.collation == other.collation ||
      !takes_collation)
    return;
  const bool is_citext = dialect.has_locale_text && other.collation == "nocase";
  side = is_citext ? plan::wrapped(side, "{}", side.typing) : collated(side, other.collation);
}

void pin_collation(plan::Expr& left, const plan::Expr& right, const Dialect& dialect) {
  if (!dialect.is_dynamically_typed) return;
  // A COLLATE wins over a column, and a column over any other value. Between equals, the left side wins.
  const auto rank = [](const plan::Expr& side) {
    if (side.typing.is_collated) return 2;
    return side.shape == plan::Expr::Shape::Column || side.typing.has_affinity ? 1 : 0;
  };
  const std::string collation = (rank(left) >= rank(right) ? left : right).typing.collation;
  bool may_change = false;
  const auto note = [&](const plan::Expr& part) {
    if (part.shape != plan::Expr::Shape::Column || part.is_stored_column()) return;
    const std::string& own = part.typing.collation;
    may_change |= own != left.typing.collation || own != right.typing.collation;
    if (part.is_arbitrary && own != collation)
      throw plan::Unsupported{
          "a value that DISTINCT or UNION picks among equal texts, compared by another collation",
          "Write the same COLLATE in both places.", part.span};
  };
  for_each_part(left, note);
  for_each_part(right, note);
  if (may_change && left.shape != plan::Expr::Shape::Unsupported) left = collated(left, collation);
}

}  // namespace delprop::sql
