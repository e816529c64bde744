#include "analysis/datalog/syntax/lower_clause.h"

#include <fmt/core.h>

#include <algorithm>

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
          clause_.obstacles.push_back({"subsumption", node.span});
          clause_.subsumes = true;
        }
      } else if (node.type == "comparison") {
        indices_[i] = static_cast<std::uint32_t>(clause_.comparisons.size());
        clause_.comparisons.push_back({term(*node.child("left")), comparator_of(node.child("operator")->type),
                                       term(*node.child("right")), node.span});
      } else if (node.type == "negation") {
        clause_.obstacles.push_back({"negation", node.span});
      }
    }
    if (const ParseNode* body = root_.child("body")) clause_.body = formula(*body);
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
    for (const ParseNode* argument : arguments) lowered.terms.push_back(term(*argument));
    return lowered;
  }

  TermSyntax term(const ParseNode& outer) {
    const ParseNode* node = &outer;
    while (node->type == "parenthesized_expression") node = node->child("operand");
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
    clause_.obstacles.push_back({describe_expression(*node), span});
    return {Kind::Expression, {}, span};
  }

  std::string describe_expression(const ParseNode& node) const {
    if (node.type == "record") return "a record";
    if (node.type == "construction") return node.size > 1 ? "a constructor" : "the counter `$`";
    if (node.type == "aggregate") return "the aggregate " + quoted_text(text(*node.child("name")));
    if (node.type == "call") return "the function " + quoted_text(text(*node.child("name")));
    if (root_.type == "rule" && text(node).find_first_not_of("0123456789-/") == std::string_view::npos) {
      return "arithmetic (a date needs quotes)";
    }
    return text(*node.child("operator")) == "%" ? "arithmetic (`%` right after a value is modulo)"
                                                : "arithmetic";
  }

  // The depth is within a small multiple of kMaxNesting, since negations are not entered.
  Formula formula(const ParseNode& node) const {
    if (node.type == "atom") return {Formula::Kind::Atom, indices_[&node - &root_]};
    if (node.type == "comparison") return {Formula::Kind::Comparison, indices_[&node - &root_]};
    if (node.type == "group") return formula(*node.child("body"));
    const bool any = node.type == "disjunction" || (node.type == "boolean" && text(node) == "false");
    Formula lowered{any ? Formula::Kind::Or : Formula::Kind::And};
    for (const ParseNode* part : node.children("")) lowered.parts.push_back(formula(*part));
    return lowered;
  }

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
  std::vector<std::uint32_t> indices_;  ///< For each atom and comparison node, its place in the clause.
  Clause clause_;
};

}  // namespace

Clause lower_clause(const ParseNode& root, std::string_view text, std::vector<Diagnostic>& diagnostics) {
  return ClauseLowerer(root, text, diagnostics).lower();
}

}  // namespace delprop
