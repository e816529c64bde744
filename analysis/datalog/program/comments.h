#pragma once

#include <string_view>
#include <vector>

#include "analysis/datalog/program/catalog.h"
#include "analysis/datalog/syntax/syntax.h"

namespace delprop {

/// For each of the catalog's queries, the settings of the `delprop:` comments that stand above, inside or at
/// the end of one of its rules or its `.decl`. A comment that belongs to no query gets a warning.
std::vector<std::vector<Setting>> settings_of_queries(std::string_view text, const Syntax& syntax,
                                                      const Catalog& catalog,
                                                      std::vector<Diagnostic>& diagnostics);

}  // namespace delprop
