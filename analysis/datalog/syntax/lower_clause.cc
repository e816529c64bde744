#include "analysis/datalog/syntax/lower_clause.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cassert>
#include <optional>
#include <utility>

#include "analysis/model/limits.h"
#include "base/phrases.h"
#include "base/unicode.h"

namespace delprop {
namespace {

using Kind = TermSyntax::Kind;

Comparator comparator_of(std::string_view sign) {
  if (sign == "=") return Comparator::Equal;
  if (sign == "<") return Comparator::Less;
  if (sign == ">") return Comparator::Greater;
  if (sign == "<=" || sign == "≤") return Comparator::LessOrEqual;
  if (sign == ">=" || sign == "≥") return Comparator::GreaterOrEqual;
  return Comparator::NotEqual;
}

/// The comparator that holds exactly when `comparator` does not.
Comparator opposite(Comparator comparator) {
  using enum Comparator;
  constexpr std::array kOpposites{NotEqual, Equal, GreaterOrEqual, Greater, LessOrEqual, Less};
  return kOpposites[static_cast<std::size_t>(comparator)];
}

/// The operation that a sign stands for, or nothing for an operator on bits.
std::optional<Expression::Kind> arithmetic_of(std::string_view sign) {
  using enum Expression::Kind;
  if (sign == "+") return Add;
  if (sign == "-" || sign == "−") return Subtract;
  if (sign == "*") return Multiply;
  if (sign == "/") return Divide;
  if (sign == "%") return Modulo;
  return sign == "^" ? std::optional(Power) : std::nullopt;
}

const ParseNode& without_parentheses(const ParseNode& outer) {
  const ParseNode* node = &outer;
  while (node->type == "parenthesized_expression") node = node->child("operand");
  return *node;
}

class ClauseLowerer {
 public:
  ClauseLowerer(const ParseNode& root, std::string_view text, std::vector<Diagnostic>& diagnostics)
      : root_(root), text_(text), diagnostics_(diagnostics), indices_(root.size) {}

  Clause lower() {
    for (std::uint32_t i = 1; i < root_.size; ++i) {
      const ParseNode& node = (&root_)[i];
      if (node.type == "atom") {
        indices_[i] = static_cast<std::uint32_t>(clause_.atoms.size());
        (node.field == "head" ? clause_.heads : clause_.atoms).push_back(atom(node));
        if (node.field == "subsumed_by") {
          clause_.unsupported_parts.push_back({"subsumption", node.span});
          clause_.subsumes = true;
        }
      } else if (node.type == "comparison") {
        indices_[i] = static_cast<std::uint32_t>(clause_.comparisons.size());
        clause_.comparisons.push_back({operand(*node.child("left")),
                                       comparator_of(node.child("operator")->type),
                                       operand(*node.child("right")), node.span});
      }
    }
    if (const ParseNode* body = root_.child("body")) clause_.body = formula(*body, false);
    check_placeholders();
    if (clause_.atoms.size() > kMaxRuleAtoms) {
      report("limit",
             fmt::format("The rule has {} atoms; the limit is {}. Remove some.", clause_.atoms.size(),
                         kMaxRuleAtoms),
             clause_.atoms[kMaxRuleAtoms].span);
    }
    return std::move(clause_);
  }

 private:
  std::string_view text(const ParseNode& node) const { return slice(text_, node.span); }

  void report(std::string code, std::string message, Span span) {
    diagnostics_.push_back({.code = std::move(code), .message = std::move(message), .span = span});
  }

  AtomSyntax atom(const ParseNode& node) {
    const ParseNode& name = *node.child("name");
    AtomSyntax lowered{.relation = {composed(text(name)), name.span}, .span = node.span};
    const std::vector<const ParseNode*> arguments = node.children("argument");
    lowered.terms.reserve(arguments.size());
    const bool in_head = node.field == "head";
    for (const ParseNode* argument : arguments) {
      const bool named = argument->type == "named_argument";
      if (named) add_column(lowered, *argument->child("column"));
      const std::optional<TermSyntax> measured =
          in_head && root_.type == "rule" ? measure(*argument) : std::nullopt;
      if (measured && arguments.size() > 1) {
        clause_.unsupported_parts.push_back(
            {"`count(*)` or `sum` beside other arguments (leave it alone in the head)", argument->span});
      }
      lowered.terms.push_back(measured ? *measured : term(named ? *argument->child("value") : *argument));
    }
    if (!lowered.columns.empty() && in_head) {
      report("syntax", "Arguments are named only in a rule's body. Columns are named in a `.decl`.",
             lowered.columns[0].span);
    } else if (!lowered.columns.empty() && lowered.columns.size() < arguments.size()) {
      report("syntax", "Name all the arguments of an atom, as in `R(city: c)`, or none.", node.span);
    }
    if (lowered.columns.size() < arguments.size()) lowered.columns.clear();
    return lowered;
  }

  void add_column(AtomSyntax& atom, const ParseNode& node) {
    const std::string name = composed(node.type == "string" ? unquote(text(node)) : std::string(text(node)));
    if (atom.columns.size() <= kMaxRuleVariables && std::ranges::count(atom.columns, name, &Name::text) > 0) {
      report("syntax", fmt::format("The column {} is named twice. Remove one.", quoted_text(name)),
             node.span);
    }
    atom.columns.push_back({name, node.span});
  }

  /// The term for a head's argument that is `count(*)` or `sum(...)`. Empty for any other argument.
  std::optional<TermSyntax> measure(const ParseNode& node) {
    if (node.type != "call" || node.child("name") == nullptr || text(node).starts_with('@'))
      return std::nullopt;
    const std::vector<const ParseNode*> arguments = node.children("argument");
    if (arguments.size() != 1) return std::nullopt;
    const bool star = arguments[0]->type == "star";
    if (text(*node.child("name")) != (star ? "count" : "sum")) return std::nullopt;
    return star ? TermSyntax{Kind::Count, {}, node.span}
                : add_expression(Kind::Sum, arithmetic(*arguments[0], 0), node.span);
  }

  /// Appends the expression to the clause's list, and returns a term that refers to it.
  TermSyntax add_expression(Kind kind, ExpressionSyntax expression, Span span) {
    clause_.expressions.push_back(std::move(expression));
    return {kind, {}, span, static_cast<std::uint32_t>(clause_.expressions.size() - 1)};
  }

  /// Lowers one side of a comparison, which may be a plain term or arithmetic.
  TermSyntax operand(const ParseNode& node) {
    ExpressionSyntax side = arithmetic(node, 0);
    return side.operands.empty() ? side.term : add_expression(Kind::Expression, std::move(side), node.span);
  }

  ExpressionSyntax arithmetic(const ParseNode& outer, std::size_t depth) {
    const ParseNode& node = without_parentheses(outer);
    const bool unary = node.type == "unary_expression";
    const bool has_operator =
        unary ? node.child("operand")->type != "number" : node.type == "binary_expression";
    const auto kind = has_operator ? arithmetic_of(text(*node.child("operator"))) : std::nullopt;
    if (!kind || looks_like_a_date(node)) return {.term = term(node)};
    if (depth == kMaxNesting) {
      clause_.unsupported_parts.push_back(
          {fmt::format("arithmetic more than {} deep", kMaxNesting), node.span});
      return {};
    }
    ExpressionSyntax lowered{unary ? Expression::Kind::Negate : *kind, {Kind::Expression, {}, node.span}};
    lowered.operands.push_back(arithmetic(*node.child(unary ? "operand" : "left"), depth + 1));
    if (!unary) lowered.operands.push_back(arithmetic(*node.child("right"), depth + 1));
    return unary && kind == Expression::Kind::Add ? std::move(lowered.operands[0]) : std::move(lowered);
  }

  /// Whether the node is a date without quotes, such as `2020-01-31`, which parses as arithmetic.
  bool looks_like_a_date(const ParseNode& node) const {
    const std::string_view written = text(node);
    return written.find_first_not_of("0123456789-/") == std::string_view::npos &&
           written.find_first_of("-/") != written.find_last_of("-/");
  }

  /// Lowers a variable, a placeholder or a constant. Anything else is recorded as an unsupported part.
  TermSyntax term(const ParseNode& outer) {
    const ParseNode* node = &without_parentheses(outer);
    const Span span = node->span;
    if (node->type == "variable") return {Kind::Variable, composed(text(*node)), span};
    if (node->type == "wildcard") return {Kind::Wildcard, "_", span};
    if (node->type == "ellipsis") return {Kind::Ellipsis, "...", span};
    if (node->type == "string") return {Kind::Symbol, composed(unquote(text(*node))), span};
    if (node->type == "number") return {Kind::Number, std::string(text(*node)), span};
    if (node->type == "unary_expression") {
      const std::string_view sign = node->child("operator")->type;
      const ParseNode& operand = *node->child("operand");
      if (operand.type == "number" && sign != "not") {
        return {Kind::Number, fmt::format("{}{}", sign == "+" ? '+' : '-', text(operand)), span};
      }
    }
    clause_.unsupported_parts.push_back({describe_expression(*node), span});
    return {Kind::Expression, {}, span};
  }

  /// A noun phrase for an unsupported expression, for UnsupportedPart::what.
  std::string describe_expression(const ParseNode& node) const {
    if (node.type == "record") return "a record";
    if (node.type == "construction") return node.size > 1 ? "a constructor" : "the counter `$`";
    if (node.type == "aggregate") return "the aggregate " + quoted_text(text(*node.child("name")));
    if (node.type == "call") return "the function " + quoted_text(text(*node.child("name")));
    if (node.type == "named_argument" || node.type == "star") return quoted_text(text(node));
    const std::string_view sign = text(*node.child("operator"));
    if (!arithmetic_of(sign)) return "the operator " + quoted_text(sign);
    if (root_.type != "rule") return "arithmetic";
    if (looks_like_a_date(node)) return "arithmetic (a date needs quotes)";
    return sign == "%" ? "arithmetic in an argument (`%` right after a value is modulo)"
                       : "arithmetic in an argument (write a variable there, and compare it)";
  }

  /// Lowers a body to negation normal form, by De Morgan's laws. Only brackets make this recurse, so the
  /// depth is within a small multiple of kMaxNesting.
  Formula formula(const ParseNode& outer, bool negated) {
    const ParseNode* node = &outer;
    for (; node->type == "negation"; node = node->child("operand")) negated = !negated;
    const std::uint32_t index = indices_[node - &root_];
    if (node->type == "atom") {
      clause_.atoms[index].negated = negated;
      return {Formula::Kind::Atom, index};
    }
    if (node->type == "comparison") {
      Comparator& comparator = clause_.comparisons[index].comparator;
      if (negated) comparator = opposite(comparator);
      return {Formula::Kind::Comparison, index};
    }
    if (node->type == "group") return formula(*node->child("body"), negated);
    const bool any = node->type == "disjunction" || (node->type == "boolean" && text(*node) == "false");
    Formula lowered{any != negated ? Formula::Kind::Or : Formula::Kind::And};
    for (const ParseNode* part : node->children("")) lowered.parts.push_back(formula(*part, negated));
    return lowered;
  }

  /// Reports each `_` in a head, and each `...` other than the first in a rule's head.
  void check_placeholders() {
    const bool fact = root_.type == "fact";
    std::vector<Span> allowed;
    for (const AtomSyntax& head : clause_.heads) {
      const auto ellipsis = std::ranges::find(head.terms, Kind::Ellipsis, &TermSyntax::kind);
      if (!fact && ellipsis != head.terms.end()) allowed.push_back(ellipsis->span);
      for (const TermSyntax& term : head.terms) {
        if (term.kind != Kind::Wildcard || clause_.subsumes) continue;
        report("syntax",
               fact ? "A fact holds constants, and `_` is a variable. Write a value."
                    : "`_` is a variable left out of the head. Name the variable, or remove it here.",
               term.span);
      }
    }
    for (const ParseNode* node = &root_; node != &root_ + root_.size; ++node) {
      if (node->type != "ellipsis" || std::ranges::binary_search(allowed, node->span)) continue;
      report("syntax", "`...` can stand only in a rule's head, once. Write the arguments out.", node->span);
    }
  }

  const ParseNode& root_;
  std::string_view text_;
  std::vector<Diagnostic>& diagnostics_;
  /// For each atom or comparison node, by its offset from the root: its index in the clause's atoms or
  /// comparisons.
  std::vector<std::uint32_t> indices_;
  Clause clause_;
};

}  // namespace

Clause lower_clause(const ParseNode& root, std::string_view text, std::vector<Diagnostic>& diagnostics) {
  assert(root.type == "rule" || root.type == "fact");
  return ClauseLowerer(root, text, diagnostics).lower();
}

}  // namespace delprop
