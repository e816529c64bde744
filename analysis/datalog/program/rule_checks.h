// Checks a query's rules as they are written, before any unfolding.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/datalog/program/catalog.h"

namespace delprop {

struct RuleFindings {
  std::vector<Diagnostic> errors;  ///< The errors found, other than those in Statement::diagnostics.
  bool faulty = false;             ///< There is an error in `errors`, in a rule's statement, or in a view.
  std::optional<UnsupportedPart> unsupported;  ///< The first unsupported construct that was found.
  std::string view;  ///< The view in which the unsupported part lies, if it is not in these rules.
};

RuleFindings check_rules(const Catalog& catalog, const Definition& query);

/// Whether the atom is Soufflé's `contains` or `match`, and not a relation of that name.
bool is_builtin_test(const Catalog& catalog, const Statement& rule, const AtomSyntax& atom);

/// The error for a variable that no positive atom gives a value. `in_one_branch` says that the rule unfolded
/// into several, and that the error was found in one of them.
Diagnostic unbound_variable(const Statement& rule, std::string_view name, Span span, bool in_one_branch);

}  // namespace delprop
