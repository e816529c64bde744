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
  std::optional<double> fraction;  ///< Of this stage, from 0 to 1.
  std::optional<double> cost;      ///< Of the best solution so far.
  std::optional<double> lower_bound;
};

/// Watches and stops long work. After a stop request, a hard query gives its best solution so far.
struct Watch {
  std::stop_token stop;
  std::function<void(const Progress&)> on_progress;  ///< From any thread, but never from two at once.
};

struct LoadOptions {
  std::string query;                 ///< Needed if the text has several.
  std::string data_folder;           ///< If empty, the query file's folder, or for a text the working folder.
  std::vector<std::string> protect;  ///< Relations never to delete from.
  Watch watch;

  // Each is as the flag of its name, and if it is not empty takes the place of the `delprop:` comments.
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
  std::string method = "auto";                ///< Or "exact", "primal-dual", "greedy", "ilp".
  std::optional<double> time_limit;           ///< Seconds, for a hard query. Only "auto" has a default: 10.
  std::optional<std::uint64_t> memory_limit;  ///< Bytes, for the search on a hard query.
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
  std::string share{};          ///< What it removes by itself; empty if that is slow to count.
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
  double lower_bound = 0;     ///< Proven: nothing cheaper removes k answers.
  bool optimal = false;       ///< The two are equal, and for a budget `removed` equals `removed_bound`.
  std::string removed_bound;  ///< Only for a budget. Proven: nothing within it removes more.
  std::string method;
  std::vector<Deletion> deletions;
  std::vector<SideEffect> side_effects{};  ///< One for each query to keep or spare.
};

struct CurvePoint {
  double cost = 0;
  std::string removed;
  std::string removed_bound;  ///< Proven, for every cost from this point's up to the next one's.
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

  /// Of the query as solved: with its protection, and with the keys that hold in the data.
  QueryAnalysis analysis() const;
  /// For a count or a sum, that number.
  std::string answers() const;
  /// The names of the values of a deletion from this relation; empty where there is none.
  std::vector<std::string> columns(const std::string& relation) const;
  /// Warnings on the query and its data.
  std::vector<Message> notices() const;

  /// `k` is as on the command line: "12", "50%" or "all".
  Solution solve(const std::string& k, const SolveOptions& options = {});
  /// Removes the most answers for a cost such as "10" or "12.5".
  Solution solve_within(const std::string& budget, const SolveOptions& options = {});
  /// Each positive cost that removes more than any lower cost.
  std::vector<CurvePoint> curve(const SolveOptions& options = {});

 private:
  struct State;
  explicit Problem(std::unique_ptr<State> state);
  std::unique_ptr<State> state_;
};

}  // namespace delprop::api
