#include "engine/session.h"

#include <algorithm>
#include <chrono>
#include <utility>

#include "data/load/provenance.h"

namespace delprop {
namespace {

bool reads_the_same_files(const Request& a, const Request& b) {
  return a.file.name == b.file.name && a.file.path == b.file.path && a.data_folder == b.data_folder &&
         a.question == b.question;
}

std::optional<Goal> goal_of(const Request& request) {
  return request.budget.empty() ? parse_k(request.k) : parse_budget(request.budget);
}

bool is_priced(const Table& table) {
  const auto is_price = [](Cost cost) { return cost != 1 && cost != kProtected; };
  return table.costs.empty() ? is_price(table.uniform_cost) : std::ranges::any_of(table.costs, is_price);
}

}  // namespace

void Session::choose(const Request& request) {
  const bool fresh =
      database_ && reads_the_same_files(request, request_) && (options_.reads_once || !database_->is_stale());
  if (!fresh || request.file != request_.file || request.query != request_.query) {
    Explanation chosen = explain(request);
    auto moved = fresh ? moved_spans(chosen_.query, chosen.query) : std::nullopt;
    if (moved) {
      chosen.query = std::move(chosen_.query);
      moved_ = std::move(*moved);
    } else {
      *this = Session(std::move(options_));  // Frees the old data before the new is read.
    }
    chosen_ = std::move(chosen);
  }
  request_ = request;
}

Overview Session::overview(const Control& control) {
  if (!solver_) {
    const LoadOptions options{.data_folder = data_folder_of(request_),
                              .query_source = request_.file.name,
                              .query_file = request_.file.path,
                              .protect = request_.question.protect};
    solver_ = placing_faults([&] { return std::make_shared<Solver>(chosen_.query, options, control); });
    database_ = {solver_, &solver_->database()};
    notices_ = solver_->notices();
  }
  Overview overview{.query = chosen_.query.name,
                    .verdict = solver_->classification().verdict,
                    .answers = solver_->answers(),
                    .cost_decimals = database_->cost_decimals(),
                    .priced = database_->cost_decimals() > 0,
                    .inputs = database_->inputs(),
                    .messages = messages(),
                    .data = database_};
  for (RelationId id = 0; id < chosen_.query.relations.size(); ++id) {
    const Relation& relation = chosen_.query.relations[id];
    overview.relations.push_back(
        {relation.name, {}, database_->table(id).size, solver_->unjoined_tuples()[id]});
    for (const Column& column : relation.columns) overview.relations.back().columns.push_back(column.name);
    overview.priced = overview.priced || is_priced(database_->table(id));
  }
  for (const auto& [path, stamp] : database_->provenance().stamps) overview.files.push_back(path);
  if (options_.on_warnings) options_.on_warnings(overview.messages);
  return overview;
}

Overview Session::load(const Request& request, const Control& control) {
  choose(request);
  return overview(control);
}

SolveResult Session::solve(const Request& request, const Control& control) {
  using Clock = std::chrono::steady_clock;
  const Clock::time_point started = request.search.started.value_or(Clock::now());
  choose(request);
  const std::optional<Goal> goal = goal_of(request_);
  if (!goal) throw WrongRequest("say how much must go: -k 10, -k 50% or -k all; or give --budget");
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
  result.optimal = found.cost == found.lower_bound && (!found.budget || found.removed == found.removed_bound);
  for (RelationDeletions& deletions : std::exchange(found.deletions, {}))
    result.deletions.push_back({std::move(deletions), database_});
  return result;
}

CurveResult Session::curve(const Request& request, const Control& control) {
  CurveResult result{load(request, control)};
  result.goal = goal_of(request_);
  result.curve = placing_faults([&] { return solver_->curve(request_.search, control); });
  return result;
}

bool Session::refresh(Overview& result, const Request& request) {
  choose(request);
  if (!database_ || result.data.lock() != database_) return false;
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
