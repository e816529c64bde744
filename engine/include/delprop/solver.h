// The fewest deletions that remove k answers. Numbers of answers are decimal strings: they outgrow 64 bits.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <stop_token>
#include <string>
#include <vector>

#include "delprop/analysis.h"

namespace delprop::api {

struct Progress {
  std::string stage;
  std::optional<double> fraction;  ///< How much of this stage is done, from 0 to 1.
  std::optional<double> cost;      ///< The cost of the best solution so far.
  std::optional<double> lower_bound;
};

/// Watches and stops long work. After a stop request, a hard query gives its best solution so far.
struct Watch {
  std::stop_token stop;
  /// May be called from any thread, but never from two at once.
  std::function<void(const Progress&)> on_progress;
};

struct LoadOptions {
  std::string query;                 ///< The query's name, which is needed if the text has several.
  std::string data_folder;           ///< If empty, the query file's folder, or for a text the working folder.
  std::vector<std::string> protect;  ///< Relations never to delete from.
  Watch watch;

  // Each field below means the same as the flag of its name. Unless it is empty, it overrides the `delprop:`
  // comments.
  std::vector<std::string> only{};
  std::vector<std::string> protect_row{};
  std::vector<std::string> cost{};
  std::string lose{};
  std::vector<std::string> keep{};
  std::vector<std::string> spare{};
  std::string database{};
  std::string language{};
};

struct SolveOptions {
  std::string method = "auto";  ///< One of "auto", "exact", "primal-dual", "greedy" and "ilp".
  /// The time limit for a hard query, in seconds. Only "auto" has a default, which is 10.
  std::optional<double> time_limit;
  std::optional<std::uint64_t> memory_limit;  ///< The memory limit of the search on a hard query, in bytes.
  Watch watch;
  std::uint64_t seed = 0;
};

struct SourceRow {
  std::string source;
  std::uint64_t row = 0;  ///< A line number from 1, or a row number in a SQLite table.
};

struct Deletion {
  std::string relation;
  std::vector<std::string> values;
  std::vector<SourceRow> rows;  ///< Every row that holds this tuple.
  std::string share{};          ///< What this deletion removes by itself; empty if slow to count.
};

struct SideEffect {
  std::string query;
  std::string answers;
  std::string removed;
};

struct Solution {
  std::string k;
  std::string removed;
  double cost = 0;
  double lower_bound = 0;  ///< Proven: nothing cheaper removes k answers.
  /// Whether `cost` equals `lower_bound` and, for a budget, `removed` equals `removed_bound`.
  bool optimal = false;
  /// For a budget, a proven bound on what any deletions within it remove. It is empty otherwise.
  std::string removed_bound;
  std::string method;
  std::vector<Deletion> deletions;
  std::vector<SideEffect> side_effects{};  ///< One for each query to keep or spare.
};

struct CurvePoint {
  double cost = 0;
  std::string removed;
  /// A proven bound on what can be removed, at every cost from this point's up to the next one's.
  std::string removed_bound;
  bool optimal = false;
};

/// A query with its data loaded. It keeps what it works out, so a second k is quick. Its members throw Error
/// or std::bad_alloc and print nothing. Use one Problem from one thread at a time.
class DELPROP_API Problem {
 public:
  static Problem from_file(const std::string& path, const LoadOptions& options = {});
  static Problem from_text(const std::string& text, const LoadOptions& options = {});
  Problem(Problem&&) noexcept;
  Problem& operator=(Problem&&) noexcept;
  ~Problem();

  /// The analysis of the query as solved: with its protection, and with the keys that hold in the data.
  QueryAnalysis analysis() const;
  /// The number of answers before any deletion, or the value of the query's count or sum.
  std::string answers() const;
  /// The names of the values of a deletion from this relation; empty where there is none.
  std::vector<std::string> columns(const std::string& relation) const;
  /// Warnings on the query and its data.
  std::vector<Message> notices() const;

  /// Finds the cheapest deletions that remove `k` answers. `k` is as on the command line: "12", "50%" or
  /// "all".
  Solution solve(const std::string& k, const SolveOptions& options = {});
  /// Removes the most answers for a cost such as "10" or "12.5".
  Solution solve_within(const std::string& budget, const SolveOptions& options = {});
  /// The trade-off between cost and answers removed, with a point for each positive cost that removes more
  /// than any lower cost.
  std::vector<CurvePoint> curve(const SolveOptions& options = {});

 private:
  struct State;
  explicit Problem(std::unique_ptr<State> state);
  std::unique_ptr<State> state_;
};

}  // namespace delprop::api
