// The verdict on a query, and the recursion tree that the diagnostic, the hover and the solver all read.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/model/query.h"

namespace delprop {

enum class Verdict { Ptime, NpHard, Unknown, Unsupported };

/// What a node of the recursion tree does. The numbered steps are those of the paper; see steps.h. A name in
/// backquotes is a field of TreeNode.
enum class Step {
  EmptyQuery,        ///< 1. Leaf: no attribute is left, so each atom has one tuple at most.
  SingleRelation,    ///< 2. Leaf: one atom is left.
  TwoRelations,      ///< 3. Leaf: two atoms are left.
  Subset,            ///< 4. Leaf: every other deletable atom has all the attributes of `pivot`.
  CommonAttribute,   ///< 5. Every atom has `variables[0]`. The one child goes on without it.
  CoOccurrence,      ///< 6. One child, in which `variables[0]` also stands for `variables[1]`.
  Decomposition,     ///< 7. One child for each component.
  MinimumCut,        ///< Leaf of a projection: no head attribute is left, and the atoms stand in `line`.
  VacuumRelation,    ///< Leaf of a projection: `pivot` has no attribute, so its tuple removes all.
  Stuck,             ///< Leaf: no step applies.
  NothingDeletable,  ///< The whole tree: every relation is protected.
  SingleDeletable,   ///< The whole tree: the rules add up, and each has one deletable atom at most.
  /// Leaf under Loss::Any: no head attribute is left, so any tuple removes the one answer.
  CheapestTuple,
  /// The root of a union, with a MinimumCut child for each rule. Every atom has all the head's attributes,
  /// and no deletable tuple matches two atoms.
  Union,
};

/// An atom of the query at one node of the tree. Besides its own attributes, it may have gained those that
/// they determine by keys. A protected atom may have gained others too, by a join with the rest of the body.
struct TreeAtom {
  std::uint32_t atom = 0;  ///< Index into Rule::body.
  /// The attributes left at this node, with row ids and any that were gained.
  std::vector<VariableId> attributes;
  std::uint32_t rule = 0;  ///< Index into Query::rules.
};

/// One atom in the linear order of a MinimumCut leaf. A `deletable` atom has every attribute that the atoms
/// before it share with those after it, and some cheapest cut uses `deletable` atoms only.
struct LinePlace {
  std::uint32_t atom = 0;  ///< Index into Rule::body.
  bool deletable = true;   ///< False if the atom is protected, or dominated by another.
};

struct StepFailure {
  Step step = Step::Stuck;
  std::string reason;
};

/// A node of the recursion tree. The leaves of steps 1 to 4 have only head variables, and step 5 drops only
/// head variables. A variable that the head determines, through Classification::dependencies, counts as a
/// head variable.
struct TreeNode {
  Step step = Step::Stuck;
  std::vector<TreeAtom> atoms;
  std::vector<VariableId> variables;  ///< The attribute of CommonAttribute, or the two of CoOccurrence.
  /// For Subset and VacuumRelation, the index in Rule::body of the atom to delete from.
  std::uint32_t pivot = 0;
  std::vector<LinePlace> line;        ///< For MinimumCut, the atoms in their linear order.
  std::string summary;                ///< What the step did, as a phrase: "h is in every relation".
  std::vector<StepFailure> failures;  ///< At a stuck leaf, why each step fails.
  /// At a stuck leaf that is shown to be hard, a sentence: which relations play the two sides and the edges
  /// of a bipartite graph, or which form the triad.
  std::string hardness;
  std::vector<TreeNode> children;
};

/// A functional dependency: in the tuples of one atom, the values of `determinant` fix that of `dependent`.
struct Dependency {
  std::uint32_t atom = 0;  ///< Index into Rule::body.
  std::vector<VariableId> determinant;
  VariableId dependent = 0;
  bool declared = false;  ///< True if it follows from a declared key; false if it was found in the data.
};

/// What it costs to delete the tuples of a relation. The values go from the least restricted to the most.
enum class Pricing {
  Unit,       ///< Every tuple costs 1.
  Varied,     ///< Tuples have their own costs, or only some are protected.
  Protected,  ///< No tuple may be deleted.
};

/// What is taken as true of the data.
struct Assumptions {
  std::vector<Pricing> pricing;          ///< Indexed by RelationId.
  std::vector<Dependency> dependencies;  ///< Empty for a union of several rules.
  bool nulls = false;                    ///< Some cell may be null.
};

struct Classification {
  Verdict verdict = Verdict::Unknown;
  /// The recursion tree, in which side queries play no part. Where no step can be tried, as for most
  /// self-joins and unions, it is one Stuck node with the first rule's atoms.
  TreeNode tree;
  std::string reason;                    ///< Why this verdict, as a sentence.
  std::vector<Dependency> dependencies;  ///< The dependencies that the tree rests on, if it needs any.
};

/// The assumptions that need no data: those from declared keys, row ids, costs and protection.
Assumptions declared_assumptions(const Query& query);

const Atom& body_atom(const Query& query, const TreeAtom& atom);
/// The names of the atom's attributes, without its row id.
std::vector<std::string> attribute_names(const Query& query, const TreeAtom& atom);
/// The variable's name, or for a row id "the row of R".
std::string variable_phrase(const Query& query, const Rule& rule, VariableId variable);
/// The atom as text, such as "R(a, b)", with the attributes that it has at its node of the tree.
std::string describe(const Query& query, const TreeAtom& atom);

std::string_view verdict_name(Verdict verdict);  ///< Such as "np-hard".
std::string_view step_name(Step step);           ///< Such as "Subset-4".

}  // namespace delprop
