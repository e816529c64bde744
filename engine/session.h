// The jobs that read data. The command line, the language server's worker and the library all call these.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "data/export/export.h"
#include "engine/explain.h"
#include "engine/lineage/lineage.h"
#include "engine/query_spans.h"
#include "engine/result.h"
#include "engine/verify.h"

namespace delprop {

/// Runs one job at a time, and keeps the last query's data loaded until the query or one of its sources
/// changes. Edits elsewhere in the query file do not count. Every job throws JobError, Stopped or
/// std::bad_alloc.
class Session {
 public:
  struct Options {
    /// Gets the warnings before a search, which may be long. A JobError then leaves them out.
    std::function<void(const std::vector<Message>&)> on_warnings;
    bool reads_once = false;  ///< Keeps the loaded data even if a source changes.
  };

  Session() = default;
  explicit Session(Options options) : options_(std::move(options)) {}

  Overview load(const Request& request, const Control& control);
  SolveResult solve(const Request& request, const Control& control);
  CurveResult curve(const Request& request, const Control& control);
  /// Counts again what the saved deletions remove. If the request names no query, the result's is taken.
  VerifyResult verify(Request request, SavedResult saved, const Control& control);

  /// Returns whether the query and the sources of an earlier result are still what this request would read.
  /// If so, the result's messages move to their places in the request's text. A change in a server's data
  /// cannot be seen, so such data counts as unchanged only with `trusts_servers`.
  bool refresh(Overview& result, const Request& request, bool trusts_servers);

  /// Fills the result's `export_warnings`, and if asked its `script`. Refuses if a source has changed.
  void prepare_export(SolveResult& result, bool with_script, const Control& control) const;
  /// Copies the inputs into `folder` without the deleted rows, and adds to the `export_warnings`.
  std::vector<RemainingFile> write_remaining(SolveResult& result, const std::string& folder,
                                             const Control& control) const;

  struct WholeRow {
    std::string source;
    NamedCells cells;
  };
  /// The whole source row of the deletion at `index`, counted across the result's lists.
  WholeRow whole_row(const SolveResult& result, std::size_t index, const Control& control) const;

  /// A copy that can still refresh and export the last result, whatever this one goes on to read.
  Session without_solver() const {
    Session copy = *this;
    copy.solver_.reset();
    return copy;
  }

  /// The query as it was solved, after a load. If the database joined, that is the query as it was posed.
  Explanation explanation() const {
    return solver_ && !has_lineage_ ? Explanation{solver_->query(), solver_->classification()} : chosen_;
  }

 private:
  /// Makes the request the current one, and drops the loaded data unless it still serves.
  void choose(const Request& request, const Control& control, bool trusts_servers = false);
  LoadOptions load_options() const;
  /// The query's pivot, if its database is to add up the gains of its rows.
  std::optional<RelationId> pivot_to_push_down(const Query& query) const;
  /// Makes a solver for a lineage that serves this job alone, and gives its overview.
  std::pair<Solver, Overview> solver_for(Lineage lineage, const Control& control);
  /// Makes `solver_`, by the first route that suits the query.
  void read_data(const Control& control);
  /// Returns the overview, after reading the data and counting the answers unless that is done.
  Overview overview(const Control& control);
  Overview overview_of(const Solver& solver) const;
  /// The overview without what the solver counts. It also passes the warnings to `on_warnings`.
  Overview overview_of_data() const;
  /// The snapshot that a check needs after a search, or null. A file's stamp shows a change just as well, and
  /// a snapshot of it would keep writers out.
  std::shared_ptr<const data::Snapshot> snapshot_for_check() const;
  /// Has the database check what these deletions remove, if the request and the query allow it.
  void check(Overview& result, const std::vector<RelationDeletions>& deletions, const Count& removed,
             const std::vector<SideEffect>& side_effects, std::chrono::steady_clock::time_point started,
             const Control& control) const;
  /// Moves the solution's deletions into the result's lists, with their shares.
  void list_deletions(SolveResult& result, Counts shares) const;
  /// Fetches the other columns that the request asks for, for each deleted row.
  void add_columns(SolveResult& result) const;
  std::vector<Message> messages() const;
  /// The notice as a message, at its place in the current text of the query file.
  Message placed(Notice notice) const;
  void add_export_warnings(SolveResult& result, const std::vector<Notice>& notices) const;

  JobError failure(const Fault& fault, std::vector<Message> warnings) const;

  /// Runs `work`, and throws any Fault of it again as a JobError, after the `warnings` that may explain it.
  template <typename Work>
  auto placing_faults(Work work, std::vector<Message> warnings = {}) const {
    try {
      return work();
    } catch (const Fault& fault) {
      if (options_.on_warnings) warnings.clear();
      throw failure(fault, std::move(warnings));
    }
  }

  /// Runs `work`, which reads the data, and throws any Fault of it again as a JobError. Reading comes before
  /// `on_warnings` is called, so the error brings the query's warnings with it.
  template <typename Work>
  auto reading(Work work) const {
    try {
      return work();
    } catch (const Fault& fault) {
      throw failure(fault, chosen_.warnings);
    }
  }

  /// Runs a job of engine/lineage/pushdown.h. The snapshot ends with it, unless another route must follow.
  template <typename Job>
  auto pushing_down(Job job) {
    auto snapshot = std::move(chosen_.database.snapshot);
    auto result = reading(job);
    if (!result) chosen_.database.snapshot = std::move(snapshot);
    return result;
  }

  Options options_;
  Request asked_;       ///< The request as it came.
  Request request_;     ///< The request with what the comments add.
  Explanation chosen_;  ///< The current query. Its spans are those of the text that the data was read for.
  MovedSpans moved_;    ///< Maps the spans of `chosen_` to those of the text of `request_`.
  std::shared_ptr<const Database> database_;  ///< Null until data is read.
  std::shared_ptr<Solver> solver_;
  bool has_lineage_ = false;  ///< The database joined, so `database_` lacks the rows that no job needs.
  std::vector<Notice> notices_;
};

}  // namespace delprop
