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
  std::vector<std::string> columns;  ///< The names of a deletion's values; empty where there is none.
  bool by_row = false;               ///< Each row is a tuple of its own, even if it equals another row.
  std::uint64_t tuples = 0;
  std::uint64_t unjoined = 0;  ///< How many of the tuples are in no answer.
};

/// A query and its data, before any deletion. Every Count of a result is in units of 10^-decimals.
struct Overview {
  std::string query;
  std::string query_source;  ///< The query file, as an input of inline facts names it.
  /// The verdict, given the protection and the keys found in the data.
  Verdict verdict = Verdict::Unknown;
  Measure measure = Measure::Answers;
  int decimals = 0;
  Count answers;
  GivenOptions asked;  ///< The options, with those that comments give.
  int cost_decimals = 0;
  bool priced = false;  ///< Whether cost differs from the number of tuples deleted.
  std::vector<InputSummary> inputs;
  std::vector<RelationSummary> relations;
  std::vector<Message> messages;   ///< Warnings on the query file, then on the data.
  std::vector<std::string> files;  ///< Every local file whose change could change the result.
  /// The database did the joining, so `inputs` and `relations` count only the rows that it sent.
  bool is_pushed_down = false;
  std::string engine;       ///< Whose SQL the query is in, such as "DuckDB". It is empty for Datalog.
  bool is_checked = false;  ///< That engine has run the query with and without the deleted rows, and agrees.
  /// Why the engine has not checked the result, unless the request or the kind of query is the reason.
  std::vector<Message> check_notes;
  std::weak_ptr<const Database> data;  ///< Tells one reading of the sources from the next.
};

struct NamedRow {
  std::span<const std::string> columns;
  std::span<const std::optional<std::string>> cells;  ///< A NULL is std::nullopt.
};

struct Deletion {
  std::vector<std::string> values;
  std::vector<std::size_t> nulls;  ///< The places in `values` that hold a null.
  std::span<const SourceRow> rows;
  Cost cost = 0;
  std::optional<Count> share;  ///< What this deletion removes by itself; empty if slow to count.
  NamedRow key;                ///< The row's key, if its table has one.
  NamedRow others;             ///< The columns that the request asks for.
};

/// The deletions from one relation. There may be millions, so each is spelt out only while it is visited.
struct DeletionList : RelationDeletions {
  enum class Order { AsRead, LargestShareFirst };

  std::shared_ptr<const Database> database;
  std::vector<std::size_t> shown;        ///< The columns of the table that hold the user's values.
  std::shared_ptr<const Counts> shares;  ///< The shares of all the result's lists, or null if there are none.
  std::size_t first_share = 0;           ///< The index in `shares` of this list's first deletion.
  std::shared_ptr<const NamedCells> other_columns;  ///< The columns that the request asks for, or null.

  /// Calls `visit` for the first `most` deletions in that order. Each Deletion is valid only during its call.
  void for_each(const std::function<void(const Deletion&)>& visit, Order order = Order::AsRead,
                std::size_t most = SIZE_MAX) const;
};

/// The places of the columns that are neither computed nor a row id.
std::vector<std::size_t> shown_columns(const Relation& relation);

struct SolveResult : Overview {
  Solution solution;   ///< The solver's result, whose deletions have moved to `deletions`.
  double overrun = 0;  ///< The seconds past the time limit at which the first solution was found.
  std::vector<DeletionList> deletions;

  // Session::prepare_export fills in the two fields below.
  std::string script;
  std::vector<Message> export_warnings;
};

struct CurveResult : Overview {
  Curve curve;
  std::optional<Goal> goal;  ///< The k or the budget to mark on the curve, if the request has one.
};

}  // namespace delprop
