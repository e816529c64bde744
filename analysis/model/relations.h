// Adds columns to a query's relations, such as row ids or the columns that another atom or query reads, and
// rewrites the atoms to match.
#pragma once

#include <vector>

#include "analysis/model/query.h"

namespace delprop {

/// Gives `relation` the columns and keys of `other` that it lacks. Positional columns stay first, and a row
/// id last.
void merge_columns(Relation& relation, const Relation& other);

/// Rewrites an atom over the columns `from` as an atom over `to`, which must include them all. Each further
/// column gets a fresh variable, which is appended to `variables`.
void widen_atom(Atom& atom, const std::vector<Column>& from, const std::vector<Column>& to,
                std::vector<Variable>& variables);

/// Replaces the query's relations by `relations`, and widens its atoms to match. `relations` must include
/// each of the query's relations, with all its columns.
void move_onto(Query& query, const std::vector<Relation>& relations);

/// Makes each row a tuple of its own: every relation without `distinct=true` gets a row id, which is a key.
/// Under a measure other than Answers, each head then lists all the variables of its body, so the caller must
/// set the measure first.
void add_row_ids(Query& query);

/// Puts the query and its side queries over one list of relations, in which the query's own keep their
/// numbers. Throws a QuestionFault if two of them cannot read a relation alike.
void share_relations(Query& query);

/// Whether the relation has an `.input`, and every one of them sets this option to `true`.
bool has_option(const Relation& relation, std::string_view key);

}  // namespace delprop
