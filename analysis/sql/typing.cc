#include "analysis/sql/typing.h"

#include <algorithm>

#include "base/spelling.h"

namespace delprop::sql {
namespace {

using plan::Typing;

constexpr std::string_view kTextFunctions =
    " btrim chr concat concat_ws format hex initcap left lower lpad ltrim md5 printf regexp_replace replace "
    "reverse right rpad rtrim split_part strftime substr substring to_char translate trim typeof upper ";
constexpr std::string_view kIntegerFunctions =
    " char_length date_diff day instr length month position quarter strpos year ";
constexpr std::string_view kNumberFunctions =
    " abs ceil ceiling date_part extract floor mod round sign trunc ";
constexpr std::string_view kRealFunctions = " exp julianday ln log log10 log2 pow power sqrt ";

/// The type that a CAST to `name` gives. SQLite decides that by parts of the name, as for a column's
/// affinity.
SqlType cast_type(const std::string& name, const Dialect& dialect) {
  const auto has = [&](std::string_view part) { return name.find(part) != std::string::npos; };
  if (dialect.is_dynamically_typed) {
    if (has("int")) return SqlType::Integer;
    if (has("char") || has("clob") || has("text")) return SqlType::Text;
    if (has("blob")) return SqlType::Unknown;
    return has("real") || has("floa") || has("doub") ? SqlType::Real : SqlType::Decimal;
  }
  if (is_listed(name, " int2 int4 int8 tinyint hugeint ubigint uinteger ")) return SqlType::Integer;
  if (is_listed(name, " float4 float8 double ")) return SqlType::Real;
  if (is_listed(name, " text varchar string ")) return SqlType::Text;
  if (is_listed(name, " timestamp datetime ")) return SqlType::Timestamp;
  if (name == "bpchar") return dialect.pads_char ? SqlType::PaddedText : SqlType::Text;
  return name == "numeric" ? SqlType::Decimal
         : name == "date"  ? SqlType::Date
         : name == "bool"  ? SqlType::Boolean
                           : SqlType::Unknown;
}

class TypeInference {
 public:
  TypeInference(const OperandTypes& operands, const Dialect& dialect) : known_(operands), dialect_(dialect) {}

  Typing of(const Node& node) const {
    if (const auto known = known_.find(&node); known != known_.end()) return known->second;
    if (node.type == "A_Const") return of_constant(node);
    if (node.type == "TypeCast") return of_cast(node);
    if (node.type == "CollateClause") return of_collated(node);
    if (node.type == "FuncCall") return of_call(node);
    if (node.type == "CoalesceExpr" || node.type == "MinMaxExpr") return common(node.all("args"));
    if (node.type == "CaseExpr") {
      std::vector<const Node*> results = node.all("defresult");
      for (const Node* branch : node.all("args")) results.push_back(&(*branch)["result"]);
      return common(results);
    }
    if (node["kind"].value == "AEXPR_OP") return of_operator(node);
    if (node["kind"].value == "AEXPR_NULLIF") return common({&node["lexpr"]});
    return {.type = is_listed(node.type, " A_Expr BoolExpr NullTest BooleanTest ") ? SqlType::Boolean
                                                                                   : SqlType::Unknown};
  }

 private:
  Typing of_constant(const Node& node) const {
    if (node["sval"]) return {.type = SqlType::Text};
    if (node["boolval"]) return {.type = SqlType::Boolean};
    if (!node["ival"] && !node["fval"]) return {};
    if (node["fval"]["fval"].value.find_first_of(".eE") == std::string::npos)
      return {.type = SqlType::Integer};
    return {.type = dialect_.is_dynamically_typed ? SqlType::Real : SqlType::Decimal};
  }

  Typing of_cast(const Node& node) const {
    const std::string name = folded(node["typeName"].last("names"));
    if (node["typeName"]["arrayBounds"]) return {.declared = name + "[]"};
    Typing typing = of(node["arg"]);
    // PostgreSQL's citext ignores case by its type, which the cast takes away.
    if (dialect_.has_locale_text && (typing.collation == "nocase" || !typing.is_text()))
      typing.collation = "locale";
    if (name == "citext") return {.type = SqlType::Text, .collation = "nocase"};
    // Two timestamps may differ in their precision, which the name leaves out.
    return {cast_type(name, dialect_), name == "timestamp" ? "" : name, typing.collation, true,
            typing.is_collated};
  }

  Typing of_collated(const Node& node) const {
    Typing typing = of(node["arg"]);
    const std::string name = folded(node.last("collname"));
    typing.collation = is_listed(name, " binary c posix ucs_basic ") ? ""
                       : name == "default"                           ? "locale"
                                                                     : name;
    typing.is_collated = true;
    return typing;
  }

  /// The type of a text that is computed from these operands.
  Typing text_from(const std::vector<const Node*>& operands) const {
    Typing text{.type = SqlType::Text};
    for (const Node* operand : operands) inherit_collation(text, of(*operand));
    return text;
  }

  /// Passes an operand's collation on to the result, where the dialect does. SQLite drops a column's
  /// collation at any operator or function, and keeps only that of a COLLATE.
  void inherit_collation(Typing& result, const Typing& operand) const {
    if (result.is_collated ||
        (!operand.is_collated && (dialect_.is_dynamically_typed || !result.collation.empty())))
      return;
    result.is_collated = operand.is_collated;
    const bool is_citext = dialect_.has_locale_text && operand.collation == "nocase";
    result.collation = is_citext ? "locale" : operand.collation;
  }

  Typing of_call(const Node& node) const {
    const std::string name = folded(node.last("funcname"));
    if (is_listed(name, kTextFunctions) ||
        (dialect_.is_dynamically_typed && is_listed(name, " date datetime time ")))
      return text_from(node.all("args"));
    if (is_listed(name, kIntegerFunctions)) return {.type = SqlType::Integer};
    if (is_listed(name, kRealFunctions)) return {.type = SqlType::Real};
    if (is_listed(name, kNumberFunctions)) return {.type = SqlType::Decimal, .may_be_whole = true};
    // `date_trunc` keeps a time zone, so its result stays Unknown for a timestamp that has one.
    const std::vector<const Node*> arguments = node.all("args");
    if (name == "date" || (name == "date_trunc" && arguments.size() == 2 && of(*arguments[1]).is_time()))
      return {.type = SqlType::Timestamp};
    return name == "ifnull" ? common(node.all("args")) : Typing();
  }

  /// The wider of two numeric types, in the order Integer, Decimal, Real.
  static Typing wider(const Typing& one, const Typing& other) {
    const auto is_fraction = [](const Typing& each) {
      return each.type != SqlType::Integer && !each.may_be_whole;
    };
    return {
        .type = std::max(one.type, other.type),
        .may_be_whole = (one.may_be_whole || other.may_be_whole) && !is_fraction(one) && !is_fraction(other)};
  }

  /// The type of a value that may be any one of the operands, as in COALESCE or CASE.
  Typing common(const std::vector<const Node*>& operands) const {
    std::optional<Typing> all;
    for (const Node* operand : operands) {
      if ((*operand)["isnull"]) continue;
      const Typing next = of(*operand);
      if (!all) all = {.type = next.type, .may_be_whole = next.may_be_whole};
      if (all->is_number() && next.is_number()) {
        // SQLite does not convert the operands to one type.
        const bool is_mixed = dialect_.is_dynamically_typed && all->type != next.type;
        all = is_mixed ? Typing{.type = SqlType::Decimal} : wider(*all, next);
      } else if (all->type != next.type) {
        all->type = all->is_time() && next.is_time() ? SqlType::Timestamp : SqlType::Unknown;
      }
      inherit_collation(*all, next);
    }
    return all.value_or(Typing());
  }

  Typing of_operator(const Node& node) const {
    const std::string sign = node.last("name");
    if (is_listed(sign, " = <> < <= > >= ")) return {.type = SqlType::Boolean};
    if (sign == "||") return text_from({&node["lexpr"], &node["rexpr"]});
    if (!is_listed(sign, " + - * / % ")) return {};
    const Typing right = of(node["rexpr"]);
    const Typing left = node["lexpr"] ? of(node["lexpr"]) : right;
    if (left.is_number() && right.is_number())
      return sign == "/" && dialect_.divides_exactly ? Typing{.type = SqlType::Real} : wider(left, right);
    if (dialect_.is_dynamically_typed) return {.type = SqlType::Decimal};
    // A time plus or minus a length is a time. The difference of two times is no time, even if one has a
    // zone.
    const Typing& length = left.is_time() ? right : left;
    const bool is_length = !length.is_time() && folded(length.declared).find("time") == std::string::npos;
    return {.type = is_length && (left.is_time() || (right.is_time() && sign == "+")) ? SqlType::Timestamp
                                                                                      : SqlType::Unknown};
  }

  const OperandTypes& known_;
  const Dialect& dialect_;
};

}  // namespace

plan::Typing typing_of(const Node& expression, const OperandTypes& operands, const Dialect& dialect) {
  return TypeInference(operands, dialect).of(expression);
}

}  // namespace delprop::sql
