// Atoms whose relations gain columns: row ids, and what other atoms or other queries take from them.
#pragma once

#include <vector>

#include "analysis/model/query.h"

namespace delprop {

/// Gives `relation` the columns and keys of `other` that it lacks. Positional columns stay first, and a row
/// id last.
void merge_columns(Relation& relation, const Relation& other);

/// Rewrites an atom over the columns `from` as one over `to`, which has them all. Each other column gets a
/// variable of its own, added to `variables`.
void widen_atom(Atom& atom, const std::vector<Column>& from, const std::vector<Column>& to,
                std::vector<Variable>& variables);

/// Puts the query over `relations`, which has each of its own with all its columns.
void move_onto(Query& query, const std::vector<Relation>& relations);

/// Makes each row a tuple: gives each relation a row id, which is a key, unless it has `distinct=true`. With
/// a measure other than Answers, which must be set by now, each head then lists all the variables of its
/// body.
void add_row_ids(Query& query);

/// Puts the query and its side queries over one list of relations, in which the query's own keep their
/// numbers. Throws a QuestionFault if two of them cannot read a relation alike.
void share_relations(Query& query);

/// Whether every `.input` of the relation sets this option to `true`, and there is one.
bool has_option(const Relation& relation, std::string_view key);

}  // namespace delprop
