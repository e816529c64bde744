// What the jobs that read data return: all that a renderer needs, and no solver.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/request.h"
#include "solver/solver.h"

namespace delprop {

struct RelationSummary {
  std::string name;
  std::vector<std::string> columns;
  std::uint64_t tuples = 0;
  std::uint64_t unjoined = 0;  ///< Of those, the ones in no answer.
};

/// A query and its data, before any deletion.
struct Overview {
  std::string query;
  Verdict verdict = Verdict::Unknown;  ///< As solved: with its protection, and the keys found in the data.
  Count answers;
  int cost_decimals = 0;
  bool priced = false;  ///< Cost is something else than the number of tuples deleted.
  std::vector<InputSummary> inputs;
  std::vector<RelationSummary> relations;
  std::vector<Message> messages;       ///< Warnings on the query file, then on the data.
  std::vector<std::string> files;      ///< Every local file whose change could change the result.
  std::weak_ptr<const Database> data;  ///< Tells one reading of the sources from the next.
};

struct Deletion {
  std::vector<std::string> values;
  std::vector<std::size_t> nulls;  ///< The places in `values` that hold a null.
  std::span<const SourceRow> rows;
  Cost cost = 0;
};

/// The deletions from one relation. There may be millions, so each is spelt out only while it is visited.
struct DeletionList : RelationDeletions {
  std::shared_ptr<const Database> database;

  void for_each(const std::function<void(const Deletion&)>& visit, std::size_t most = SIZE_MAX) const;
};

struct SolveResult : Overview {
  Solution solution;  ///< Its deletions have moved to the lists.
  bool optimal = false;
  double overrun = 0;  ///< The seconds past the time limit at which the first solution was found.
  std::vector<DeletionList> deletions;

  std::string script;  ///< These two are filled by Session::prepare_export.
  std::vector<Message> export_warnings;
};

struct CurveResult : Overview {
  Curve curve;
  std::optional<Goal> goal;  ///< The point to mark.
};

}  // namespace delprop
