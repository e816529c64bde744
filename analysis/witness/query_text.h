// The query of a witness, in Datalog whichever language it came in.
#pragma once

#include <cstdint>
#include <string>

#include "analysis/model/query.h"

namespace delprop {

/// The query with names that Datalog takes, and without what the reduction has made needless: conditions,
/// weights and side queries. A row id goes where `count(*)` stands for it, and else is an ordinary column.
/// `hard_rule` is the rule that has the answers.
Query plain_query(Query query, std::uint32_t hard_rule);

/// A `.decl` with the relation's types and keys.
std::string declaration_text(const Relation& relation);
std::string rule_text(const Query& query, const Rule& rule);

}  // namespace delprop
