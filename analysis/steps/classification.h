// The verdict on a query, and the recursion tree that the diagnostic, the hover and the solver all read.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/model/query.h"

namespace delprop {

enum class Verdict { Ptime, NpHard, Unknown, Unsupported };

enum class Step {
  EmptyQuery,        ///< 1. Leaf: no attribute is left, so each atom has one tuple at most.
  SingleRelation,    ///< 2. Leaf.
  TwoRelations,      ///< 3. Leaf.
  Subset,            ///< 4. Leaf: `pivot` lies inside every other atom that can lose rows.
  CommonAttribute,   ///< 5. One child, without `variables[0]`.
  CoOccurrence,      ///< 6. One child, in which `variables[0]` also stands for `variables[1]`.
  Decomposition,     ///< 7. One child for each component.
  MinimumCut,        ///< Leaf of a projection: no head attribute is left, and the atoms stand in `line`.
  VacuumRelation,    ///< Leaf of a projection: `pivot` has no attribute left, and its tuple removes all.
  Stuck,             ///< Leaf: no step applies.
  NothingDeletable,  ///< The whole tree: every relation is protected.
  SingleDeletable,   ///< The whole tree of rules that add up: each has one deletable atom at most.
  CheapestTuple,  ///< Leaf under Loss::Any: no head attribute is left, so any tuple removes the one answer.
  Union,  ///< The root: a MinimumCut child for each rule, whose atoms all have the head. No two share a
          ///< tuple.
};

/// An atom gains the attributes that its own determine. A protected one may gain others too, by a join with
/// the rest of the body.
struct TreeAtom {
  std::uint32_t atom = 0;  ///< Index into Rule::body.
  /// The attributes left at this node, with row ids and any that were gained.
  std::vector<VariableId> attributes;
  std::uint32_t rule = 0;  ///< Index into Query::rules.
};

/// A place in the line of a MinimumCut leaf. What the atoms before a deletable atom share with those after
/// it lies inside that atom, and some cheapest cut uses deletable atoms only.
struct LinePlace {
  std::uint32_t atom = 0;  ///< Index into Rule::body.
  bool deletable = true;
};

struct StepFailure {
  Step step = Step::Stuck;
  std::string reason;
};

/// The leaves of steps 1 to 4 have only head variables. Step 5 drops only head variables. Here a variable
/// that the head determines, through the classification's dependencies, counts as a head variable.
struct TreeNode {
  Step step = Step::Stuck;
  std::vector<TreeAtom> atoms;
  std::vector<VariableId> variables;
  std::uint32_t pivot = 0;  ///< Index into Rule::body.
  std::vector<LinePlace> line;
  std::string summary;                ///< What the step did, as a phrase: "h is in every relation".
  std::vector<StepFailure> failures;  ///< At a stuck leaf, why each step fails.
  /// At a stuck leaf that is shown to be hard, a sentence: which relations play the two sides and the edges
  /// of a bipartite graph, or which form the triad.
  std::string hardness;
  std::vector<TreeNode> children;
};

/// In the tuples of one atom, `determinant` fixes `dependent`.
struct Dependency {
  std::uint32_t atom = 0;  ///< Index into Rule::body.
  std::vector<VariableId> determinant;
  VariableId dependent = 0;
  bool declared = false;  ///< False if it was found in the data.
};

enum class Pricing {
  Unit,       ///< Every tuple costs 1.
  Varied,     ///< Tuples have their own costs, or only some are protected.
  Protected,  ///< No tuple may be deleted.
};

/// What is taken as true of the data.
struct Assumptions {
  std::vector<Pricing> pricing;          ///< For each relation of the query.
  std::vector<Dependency> dependencies;  ///< Only for a query of one rule.
  bool nulls = false;                    ///< Some cell may be null.
};

struct Classification {
  Verdict verdict = Verdict::Unknown;
  /// One Stuck node, with the first rule's atoms, where no step can be tried (self-joins, unions). Side
  /// queries play no part in it.
  TreeNode tree;
  std::string reason;                    ///< Why this verdict, as a sentence.
  std::vector<Dependency> dependencies;  ///< The dependencies that the tree rests on, if it needs any.
};

/// What the query itself says: declared keys and row ids, costs and protection.
Assumptions declared_assumptions(const Query& query);

const Atom& body_atom(const Query& query, const TreeAtom& atom);
/// The names of the atom's attributes, without its row id.
std::vector<std::string> attribute_names(const Query& query, const TreeAtom& atom);
/// The variable's name, or for a row id "the row of R".
std::string variable_phrase(const Query& query, const Rule& rule, VariableId variable);
/// "R(a, b)": the atom with the attributes that it has at some node of the tree.
std::string describe(const Query& query, const TreeAtom& atom);

std::string_view verdict_name(Verdict verdict);  ///< "np-hard"
std::string_view step_name(Step step);           ///< "Subset-4"

}  // namespace delprop
