// Writes the query of a witness in Datalog, whichever language it came in.
#pragma once

#include <cstdint>
#include <string>

#include "analysis/model/query.h"

namespace delprop {

/// The query made ready to be written as Datalog, with valid and distinct names. A row id is dropped where
/// `count(*)` stands for it, and is else an ordinary column. A count or sum that is not full is cut down to
/// `hard_rule`, the rule that has answers on the witness.
Query plain_query(Query query, std::uint32_t hard_rule);

/// A `.decl` with the relation's types and keys.
std::string declaration_text(const Relation& relation);
/// The rule as Datalog. Its conditions and its weight are left out, since the reduction makes them needless.
std::string rule_text(const Query& query, const Rule& rule);

}  // namespace delprop
