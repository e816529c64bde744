#include "engine/session.h"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <chrono>
#include <utility>

#include "data/load/provenance.h"
#include "engine/database_check.h"
#include "engine/lineage/listing.h"
#include "engine/lineage/pivot.h"
#include "engine/lineage/pushdown.h"
#include "engine/lineage/restrictions.h"
#include "engine/options.h"
#include "engine/protected_rows.h"

namespace delprop {
namespace {

bool reads_the_same_sources(const Request& a, const Request& b) {
  return a.file.name == b.file.name && a.file.path == b.file.path && a.data_folder == b.data_folder &&
         a.database == b.database && a.dialect == b.dialect && a.question.inputs == b.question.inputs &&
         a.protected_rows == b.protected_rows;
}

bool poses_the_same_query(const Request& a, const Request& b) {
  const auto is_alike = [&](const std::string& name) {
    return a.given.contains(name) == b.given.contains(name);
  };
  return a.file == b.file && a.language == b.language && a.query == b.query && a.question == b.question &&
         std::ranges::all_of(question_options(), is_alike);
}

std::optional<Goal> goal_of(const Request& request, const Query& query) {
  if (!request.k) return request.budget;
  if (query.measure == Measure::Sum || request.k->suits_a_count()) return request.k;
  throw WrongRequest(fmt::format("k must be a whole number, a percentage or all, since {} is no sum; not {}",
                                 query.name, request.k->text()));
}

bool needs_database_join(const Query& query) {
  return query.needs_database_join || std::ranges::any_of(query.sides, [](const SideQuery& side) {
           return side.query.needs_database_join;
         });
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
          .inputs = request_.question.inputs,
          .connection = chosen_.database.connection,
          .query_text = request_.file.text};
}

std::optional<RelationId> Session::pivot_to_push_down(const Query& query) const {
  const Method method = request_.search.method;
  const std::shared_ptr<data::Connection>& connection = chosen_.database.connection;
  if (solver_ || !connection || connection->dialect().joins_slowly || !request_.protected_rows.empty() ||
      (method != Method::Auto && method != Method::Exact))
    return std::nullopt;
  return find_pivot(query);
}

std::pair<Solver, Overview> Session::solver_for(Lineage lineage, const Control& control) {
  Solver solver = placing_faults([&] { return Solver(std::move(lineage.query), lineage.database, control); });
  database_ = std::move(lineage.database);
  has_lineage_ = true;
  notices_ = database_->notices();
  Overview overview = overview_of(solver);
  overview.verdict = chosen_.classification.verdict;
  return {std::move(solver), std::move(overview)};
}

/// There are three routes. With a pivot that has costs, the database sends the gain of each of the pivot's
/// rows. Otherwise delprop joins by itself, unless only the database can tell which rows match, in which case
/// the database lists the matches.
void Session::read_data(const Control& control) {
  // No transaction may outlast the job, however that ends.
  auto snapshot = std::move(chosen_.database.snapshot);
  const Query& query = chosen_.query;
  LoadOptions options = load_options();
  std::optional<Lineage> lineage;
  if (const auto pivot = pivot_to_push_down(query); pivot && !query.relations[*pivot].cost_column.empty())
    lineage = joining_rows_lineage(query, *pivot, options, control);
  // A row to protect must be found even if it joins with nothing.
  if (!lineage && query.sql && request_.protected_rows.empty()) {
    for (std::string& filter : restrictions(query, options.connection->dialect()))
      options.scans.push_back({.filter = std::move(filter)});
  }
  if (!lineage && needs_database_join(query)) lineage = list_lineage(query, options, control);
  const auto database =
      lineage ? lineage->database : std::make_shared<Database>(Database::load(query, options, control));
  snapshot.reset();
  protect_rows(*database, query, request_.protected_rows);
  solver_ = std::make_shared<Solver>(lineage ? lineage->query : query, database, control);
  database_ = database;
  has_lineage_ = lineage.has_value();
  notices_ = solver_->notices();
  // The keys that the solver finds are those of the lists, which the user does not know.
  if (lineage) std::erase_if(notices_, [](const Notice& notice) { return notice.code == "key-found"; });
}

Overview Session::overview(const Control& control) {
  if (!solver_) reading([&] { read_data(control); });
  return overview_of(*solver_);
}

Overview Session::overview_of(const Solver& solver) const {
  Overview overview = overview_of_data();
  overview.decimals = solver.decimals();
  overview.answers = solver.answers();
  // A lineage is another query, so its hardness says nothing of the user's query. But if it is polynomial,
  // the user's query is solved exactly.
  if (!has_lineage_ || solver.classification().verdict == Verdict::Ptime)
    overview.verdict = solver.classification().verdict;
  for (RelationId id = 0; id < overview.relations.size() && !has_lineage_; ++id)
    overview.relations[id].unjoined = solver.unjoined_tuples()[id];
  return overview;
}

Overview Session::overview_of_data() const {
  assert(database_);
  Overview overview{
      .query = chosen_.query.name,
      .query_source = request_.file.name,
      .verdict = chosen_.classification.verdict,
      .measure = chosen_.query.measure,
      .asked = request_.given,
      .cost_decimals = database_->cost_decimals(),
      .priced = database_->cost_decimals() > 0,
      .inputs = database_->inputs(),
      .messages = messages(),
      .is_pushed_down = has_lineage_,
      .engine = chosen_.database.connection ? std::string(chosen_.database.connection->dialect().name) : "",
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
  const Query& query = chosen_.query;
  const auto snapshot = snapshot_for_check();
  if (const auto pivot = pivot_to_push_down(query); pivot && query.relations[*pivot].cost_column.empty()) {
    // No search follows, so even a file may stay open for the check.
    const auto whole_job = chosen_.database.snapshot;
    if (auto best =
            pushing_down([&] { return best_rows_lineage(query, *pivot, *goal, load_options(), control); })) {
      auto [solver, overview] = solver_for(std::move(*best), control);
      SolveResult result{std::move(overview),
                         placing_faults([&, &solver = solver] { return solver.solve(*goal, {}, control); })};
      result.solution.method = "pushdown";
      check(result, result.solution.deletions, result.solution.removed, {}, started, control);
      list_deletions(result, solver.shares(result.solution.deletions, {}));
      return result;
    }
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
    constexpr double kMinReportedSeconds = 0.5;
    const std::chrono::duration<double> waited = first_found.value_or(Clock::now()) - started;
    const double overrun = waited.count() - search.time_limit.value_or(kDefaultTimeLimitSeconds);
    result.overrun = overrun < kMinReportedSeconds ? 0 : overrun;
  }
  check(result, found.deletions, found.removed, found.side_effects, started, control);
  // A search that was stopped still has its result counted.
  list_deletions(result, solver_->shares(found.deletions, {}));
  return result;
}

std::shared_ptr<const data::Snapshot> Session::snapshot_for_check() const {
  const OpenDatabase& open = chosen_.database;
  const bool is_server =
      open.connection && open.connection->files(chosen_.query.relations.front().table).empty();
  return request_.checks && is_server ? open.snapshot : nullptr;
}

void Session::check(Overview& result, const std::vector<RelationDeletions>& deletions, const Count& removed,
                    const std::vector<SideEffect>& side_effects,
                    std::chrono::steady_clock::time_point started, const Control& control) const {
  const Query& query = chosen_.query;
  if (!request_.checks || !query.sql || query.loss == Loss::Any) return;
  std::vector<CountedQuery> counts{{&query, {result.answers, result.decimals}, {removed, result.decimals}}};
  for (const SideEffect& effect : side_effects) {
    const Query& side = std::ranges::find(query.sides, effect.query, [](const SideQuery& each) {
                          return each.query.name;
                        })->query;
    if (side.loss == Loss::All && side.name != query.name)
      counts.push_back({&side, {effect.answers, effect.decimals}, {effect.removed, effect.decimals}});
  }
  constexpr std::chrono::duration<double> kMinTimeLimit(5);
  constexpr int kCheckTimeFactor = 3;  // The check may take this many times as long as the job has.
  const std::chrono::duration<double> time_limit =
      kCheckTimeFactor * (std::chrono::steady_clock::now() - started);
  const DatabaseCheck database_check{*database_, deletions, chosen_.cascades, chosen_.database.connection,
                                     std::max(time_limit, kMinTimeLimit)};
  const std::optional<Notice> why_unchecked =
      placing_faults([&] { return database_check.run(counts, control); }, result.messages);
  result.is_checked = !why_unchecked;
  if (why_unchecked) result.check_notes.push_back(placed(*why_unchecked));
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
  const Query& query = chosen_.query;
  if (const auto pivot = pivot_to_push_down(query); pivot && query.relations[*pivot].cost_column.empty()) {
    if (auto pushed =
            pushing_down([&] { return curve_in_database(query, *pivot, load_options(), control); })) {
      database_ = pushed->database;
      has_lineage_ = true;
      notices_ = database_->notices();
      CurveResult result{overview_of_data(), std::move(pushed->curve), goal};
      result.answers = pushed->answers.units;
      result.decimals = pushed->answers.decimals;
      return result;
    }
  }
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

JobError Session::failure(const Fault& fault, std::vector<Message> warnings) const {
  warnings.push_back(placed({.severity = Severity::Error, .message = fault.what(), .place = fault.place()}));
  return JobError(std::move(warnings));
}

Message Session::placed(Notice notice) const {
  std::optional<Span>& span = notice.place.span;
  if (span && moved_.contains(*span)) span = moved_.at(*span);
  // The edits of a fix were made for the old text, so they are dropped once anything has moved.
  if (!moved_.empty()) {
    for (Fix& fix : notice.fixes) fix.edits.clear();
  }
  return to_message(notice, request_.file, SourceLines(request_.file.text));
}

}  // namespace delprop
