#include "engine/session.h"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <utility>

#include "data/load/provenance.h"
#include "engine/options.h"
#include "engine/protected_rows.h"
#include "engine/pushdown/restrictions.h"

namespace delprop {
namespace {

bool reads_the_same_sources(const Request& a, const Request& b) {
  return a.file.name == b.file.name && a.file.path == b.file.path && a.data_folder == b.data_folder &&
         a.database == b.database && a.protected_rows == b.protected_rows;
}

bool poses_the_same_query(const Request& a, const Request& b) {
  const auto is_alike = [&](const std::string& name) {
    return a.given.contains(name) == b.given.contains(name);
  };
  return a.file == b.file && a.language == b.language && a.query == b.query && a.question == b.question &&
         std::ranges::all_of(question_options(), is_alike);
}

std::optional<Goal> goal_of(const Request& request, const Query& query) {
  if (request.k.empty()) return parse_budget(request.budget);
  if (std::optional<Goal> goal = parse_k(request.k, query.measure)) return goal;
  throw WrongRequest(fmt::format("k must be a whole number, a percentage or all, since {} is no sum; not {}",
                                 query.name, request.k));
}

bool is_priced(const Table& table) {
  const auto is_price = [](Cost cost) { return cost != 1 && cost != kProtected; };
  return table.costs.empty() ? is_price(table.uniform_cost) : std::ranges::any_of(table.costs, is_price);
}

}  // namespace

void Session::choose(const Request& request, const Control& control, bool trusts_servers) {
  const bool fresh = database_ && (options_.reads_once ||
                                   !(trusts_servers ? database_->has_changed() : database_->is_stale()));
  if (fresh && reads_the_same_sources(request, asked_) && poses_the_same_query(request, asked_)) {
    request_ = with_comments(request, chosen_.settings);
    return;
  }
  Explanation chosen = explain(request, control, true);
  Request completed = with_comments(request, chosen.settings);
  auto moved = fresh && reads_the_same_sources(completed, request_) ? moved_spans(chosen_.query, chosen.query)
                                                                    : std::nullopt;
  if (moved) {
    chosen.query = std::move(chosen_.query);
    moved_ = std::move(*moved);
    chosen.database.snapshot.reset();
  } else {
    *this = Session(std::move(options_));  // Frees the old data before the new is read.
  }
  chosen_ = std::move(chosen);
  asked_ = request;
  request_ = std::move(completed);
}

LoadOptions Session::load_options() const {
  return {.data_folder = data_folder_of(request_),
          .query_source = request_.file.name,
          .query_file = request_.file.path,
          .database = request_.database,
          .connection = chosen_.database.connection,
          .query_text = request_.file.text};
}

std::optional<Pushed> Session::push_down(const std::optional<Goal>& goal, const Control& control) {
  const Method method = request_.search.method;
  if (solver_ || !request_.protected_rows.empty() || (method != Method::Auto && method != Method::Exact))
    return std::nullopt;
  // No transaction may outlast the job, however that ends.
  auto snapshot = std::move(chosen_.database.snapshot);
  std::optional<Pushed> pushed = placing_faults([&] {
    return goal ? solve_in_database(chosen_.query, *goal, load_options(), control)
                : curve_in_database(chosen_.query, load_options(), control);
  });
  if (pushed) {
    database_ = pushed->database;
    notices_.clear();
  } else {
    chosen_.database.snapshot = std::move(snapshot);
  }
  return pushed;
}

Overview Session::overview_of(const Pushed& pushed) const {
  Overview overview = overview_of_data();
  overview.decimals = pushed.decimals;
  overview.answers = pushed.answers;
  overview.is_pushed_down = true;
  return overview;
}

Overview Session::overview(const Control& control) {
  if (!solver_) {
    auto snapshot = std::move(chosen_.database.snapshot);
    LoadOptions options = load_options();
    if (options.connection && request_.protected_rows.empty())
      options.restrictions = restrictions(chosen_.query, options.connection->dialect());
    placing_faults([&] {
      auto database = std::make_shared<Database>(Database::load(chosen_.query, options, control));
      snapshot.reset();
      protect_rows(*database, chosen_.query, request_.protected_rows);
      solver_ = std::make_shared<Solver>(chosen_.query, database, control);
      database_ = std::move(database);
    });
    notices_ = solver_->notices();
  }
  Overview overview = overview_of_data();
  overview.verdict = solver_->classification().verdict;
  overview.decimals = solver_->decimals();
  overview.answers = solver_->answers();
  for (RelationId id = 0; id < overview.relations.size(); ++id)
    overview.relations[id].unjoined = solver_->unjoined_tuples()[id];
  return overview;
}

Overview Session::overview_of_data() const {
  Overview overview{.query = chosen_.query.name,
                    .query_source = request_.file.name,
                    .verdict = chosen_.classification.verdict,
                    .measure = chosen_.query.measure,
                    .asked = request_.given,
                    .cost_decimals = database_->cost_decimals(),
                    .priced = database_->cost_decimals() > 0,
                    .inputs = database_->inputs(),
                    .messages = messages(),
                    .data = database_};
  for (RelationId id = 0; id < chosen_.query.relations.size(); ++id) {
    const Relation& relation = chosen_.query.relations[id];
    RelationSummary summary{.name = relation.name, .tuples = database_->table(id).size};
    summary.by_row = std::ranges::count(relation.columns, ColumnKind::RowId, &Column::kind) > 0;
    const std::vector<std::string> names = database_->column_names(id);
    for (const std::size_t place : shown_columns(relation)) summary.columns.push_back(names[place]);
    overview.relations.push_back(std::move(summary));
    overview.priced = overview.priced || is_priced(database_->table(id));
  }
  for (const auto& [path, stamp] : database_->provenance().stamps) overview.files.push_back(path);
  if (options_.on_warnings) options_.on_warnings(overview.messages);
  return overview;
}

Overview Session::load(const Request& request, const Control& control) {
  choose(request, control);
  return overview(control);
}

SolveResult Session::solve(const Request& request, const Control& control) {
  using Clock = std::chrono::steady_clock;
  const Clock::time_point started = request.search.started.value_or(Clock::now());
  choose(request, control);
  const std::optional<Goal> goal = goal_of(request_, chosen_.query);
  if (!goal) throw WrongRequest("say how much must go: -k 10, -k 50% or -k all; or give --budget");
  if (std::optional<Pushed> pushed = push_down(goal, control)) {
    SolveResult result{overview_of(*pushed), std::move(pushed->solution)};
    list_deletions(result, std::move(pushed->shares));
    return result;
  }
  SolveResult result{overview(control)};
  SearchOptions search = request_.search;
  search.started = started;

  std::optional<Clock::time_point> first_found;
  Control watched = control;
  watched.on_progress = [&](const Progress& progress) {
    if (!first_found && (progress.cost || progress.removed)) first_found = Clock::now();
    control.report(progress);
  };
  Solution& found = result.solution;
  found = placing_faults([&] { return solver_->solve(*goal, search, watched); }, result.messages);
  if (found.limit == Limit::Time) {
    constexpr double kWorthTelling = 0.5;
    const std::chrono::duration<double> waited = first_found.value_or(Clock::now()) - started;
    const double overrun = waited.count() - search.time_limit.value_or(kDefaultTimeLimitSeconds);
    result.overrun = overrun < kWorthTelling ? 0 : overrun;
  }
  // A search that was stopped still has its result counted.
  list_deletions(result, solver_->shares(found.deletions, {}));
  return result;
}

void Session::list_deletions(SolveResult& result, Counts shares) const {
  const auto shared = shares.empty() ? nullptr : std::make_shared<const Counts>(std::move(shares));
  std::size_t listed = 0;
  for (RelationDeletions& deletions : std::exchange(result.solution.deletions, {})) {
    const Relation& relation = chosen_.query.relations[deletions.relation];
    result.deletions.push_back({std::move(deletions), database_, shown_columns(relation), shared, listed});
    listed += result.deletions.back().tuples.size();
  }
  if (!request_.columns.empty()) placing_faults([&] { add_columns(result); });
}

CurveResult Session::curve(const Request& request, const Control& control) {
  choose(request, control);
  const std::optional<Goal> goal = goal_of(request_, chosen_.query);
  if (std::optional<Pushed> pushed = push_down(std::nullopt, control))
    return {overview_of(*pushed), std::move(pushed->curve), goal};
  CurveResult result{overview(control), {}, goal};
  result.curve = placing_faults([&] { return solver_->curve(request_.search, control); });
  return result;
}

bool Session::refresh(Overview& result, const Request& request, bool trusts_servers) {
  choose(request, {}, trusts_servers);
  chosen_.database.snapshot.reset();
  if (!database_ || result.data.lock() != database_ || result.asked != request_.given) return false;
  result.messages = messages();
  return true;
}

std::vector<Message> Session::messages() const {
  std::vector<Message> messages = chosen_.warnings;
  for (const Notice& notice : notices_) messages.push_back(placed(notice));
  return messages;
}

Message Session::placed(Notice notice) const {
  std::optional<Span>& span = notice.place.span;
  if (span && moved_.contains(*span)) span = moved_.at(*span);
  // The edits were made for the text as it was.
  for (Fix& fix : notice.fixes) fix.edits.resize(moved_.empty() ? fix.edits.size() : 0);
  return to_message(notice, request_.file, SourceLines(request_.file.text));
}

}  // namespace delprop
