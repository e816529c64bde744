#pragma once

#include <string>

#include "analysis/model/query.h"

namespace delprop {

/// A `.decl` with the relation's types and keys.
std::string declaration_text(const Relation& relation);
/// The query's first rule, as it stands after unfolding.
std::string rule_text(const Query& query);

}  // namespace delprop
