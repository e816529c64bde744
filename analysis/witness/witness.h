// Runs a reduction: builds a database on which solving an NP-hard query solves a problem on a given graph.
// The database is a copy of the reduction's gadget for each edge.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/model/query.h"

namespace delprop {

/// An edge, by the names of its vertices. For vertex cover a name is one vertex on either side. For the other
/// problems the graph is bipartite, and a left and a right vertex may have the same name.
struct GraphEdge {
  std::string left;
  std::string right;
  friend auto operator<=>(const GraphEdge&, const GraphEdge&) = default;
};

struct WitnessTable {
  std::string relation;
  std::string file;  ///< The file's name, without a folder, as the query's `.input` gives it.
  std::vector<std::vector<std::string>> tuples;
  std::string content;  ///< The tuples as CSV, which is the text of the file.
};

struct Witness {
  std::string problem;     ///< "partial-vertex-cover", "minimum-k-union" or "vertex-cover"
  std::string meaning;     ///< Sentences on how to read a solution.
  std::string query_text;  ///< The text of `query.dl`, which goes beside the tables' files.
  std::vector<WitnessTable> tables;
  std::size_t edges = 0;  ///< The number of distinct edges.
  /// The number of answers that each edge has, in decimal digits. Empty for vertex cover.
  std::string answers_per_edge;
  std::size_t extra_cost = 0;  ///< For vertex cover: what removing every answer costs besides the cover.
  std::string left_relation;   ///< Deleting one of its tuples picks a left vertex.
  std::string right_relation;
  std::string edge_relation;
};

/// Encodes the graph as data for the query. Returns nothing unless the query, as declared, is NP-hard.
std::optional<Witness> build_witness(const Query& query, std::vector<GraphEdge> edges);

}  // namespace delprop
