// What can be said of a query's rules as they are written, before any unfolding.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/datalog/program/catalog.h"

namespace delprop {

struct RuleFindings {
  std::vector<Diagnostic> errors;              ///< Beyond those that the statements have.
  bool faulty = false;                         ///< Also through a statement's own errors, or a view's.
  std::optional<UnsupportedPart> unsupported;  ///< The first.
  std::string view;  ///< The view in which the unsupported part lies, if it is not in these rules.
};

RuleFindings check_rules(const Catalog& catalog, const Definition& query);

/// Whether the atom is Soufflé's `contains` or `match`, and not a relation of that name.
bool is_builtin_test(const Catalog& catalog, const Statement& rule, const AtomSyntax& atom);

/// For a variable of the head or of a comparison that nothing gives a value.
Diagnostic unbound_variable(const Statement& rule, std::string_view name, Span span, bool in_one_branch);

}  // namespace delprop
