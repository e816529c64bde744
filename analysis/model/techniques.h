// The parts of the solver's search that a request can name.
#pragma once

#include <array>
#include <string_view>

namespace delprop {

/// A part of the search for a hard query that can be switched off, to measure what it is worth.
enum class Technique {
  Greedy,
  PrimalDual,
  MeanField,
  Rounding,
  LocalSearch,
  Relaxation,
  Cuts,
  Branching,
  Cbc,
  JunctionTree,
  Elimination,
  Twins,
  Counting
};

struct TechniqueEntry {
  Technique technique;
  std::string_view name;
  std::string_view help;
};

/// The entries are in the order of Technique.
inline constexpr auto kTechniques = std::to_array<TechniqueEntry>({
    {Technique::Greedy, "greedy", "take the tuple that removes the most for its cost"},
    {Technique::PrimalDual, "primal-dual", "the paper's approximation, and the bound of its duals"},
    {Technique::MeanField, "mean-field", "delete each tuple to a degree, and follow the gradient"},
    {Technique::Rounding, "lp-rounding", "round the linear relaxation"},
    {Technique::LocalSearch, "local-search", "simulated annealing from the best solution"},
    {Technique::Relaxation, "relaxation", "bound by the linear relaxation"},
    {Technique::Cuts, "cuts", "tighten the relaxation by cuts found in the data"},
    {Technique::Branching, "branching", "branch on tuples where few can be deleted"},
    {Technique::Cbc, "branch-and-cut", "solve what is left as an integer program"},
    {Technique::JunctionTree, "junction-tree", "count along a tree of the join, without listing its matches"},
    {Technique::Elimination, "elimination", "hold a projection as the steps that drop its variables"},
    {Technique::Twins, "twins", "list the matches of classes of interchangeable tuples"},
    {Technique::Counting, "counting", "count an acyclic join again in each pass, if nothing else fits"},
});

}  // namespace delprop
