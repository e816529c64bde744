#include "delprop/solver.h"

#include <cmath>
#include <utility>

#include "engine/library/convert.h"
#include "engine/session.h"

namespace delprop::api {
namespace {

template <typename Work>
auto with_public_errors(const Source& source, Work work) {
  try {
    return with_placed_faults(source, work);
  } catch (const JobError& error) {
    throw Error(error.what());
  } catch (const Stopped& stopped) {
    throw Interrupted(stopped.what());
  }
}

Control control_of(const Watch& watch) {
  return {watch.stop, [&watch](const delprop::Progress& progress) {
            if (watch.on_progress)
              watch.on_progress({progress.stage, progress.fraction, progress.cost, progress.lower_bound});
          }};
}

SearchOptions search_of(const SolveOptions& options) {
  const std::optional<Method> method = parse_method(options.method);
  if (!method)
    throw Error("no method is named \"" + options.method + "\"; use auto, exact, primal-dual, greedy or ilp");
  return {*method, options.time_limit, options.memory_limit};
}

}  // namespace

struct Problem::State {
  Source source;
  Loaded loaded;

  State(Source text, const LoadOptions& options) : source(std::move(text)) {
    const JobRequest request{source, options.query, options.data_folder, options.protect};
    loaded =
        with_public_errors(source, [&] { return JobSession().load(request, control_of(options.watch)); });
  }

  double in_user_units(Cost cost) const {
    return static_cast<double>(cost) / std::pow(10.0, loaded.solver->database().cost_decimals());
  }

  void add_deletions(const RelationDeletions& deletions, std::vector<Deletion>& listed) const {
    const Database& database = loaded.solver->database();
    const TupleRows rows = database.rows_of(deletions.relation, deletions.tuples);
    for (std::size_t i = 0; i < deletions.tuples.size(); ++i) {
      Deletion& deletion = listed.emplace_back();
      deletion.relation = loaded.solver->query().relations[deletions.relation].name;
      for (const auto& column : database.table(deletions.relation).columns) {
        deletion.values.push_back(database.text(column[deletions.tuples[i]]));
      }
      for (const delprop::SourceRow& row : rows.of(i))
        deletion.rows.push_back({database.inputs()[row.input].source, row.row});
    }
  }

  Solution solve(const Goal& goal, const SolveOptions& options) const {
    const delprop::Solution found = with_public_errors(
        source, [&] { return loaded.solver->solve(goal, search_of(options), control_of(options.watch)); });
    Solution solution{
        .k = found.k.str(),
        .removed = found.removed.str(),
        .cost = in_user_units(found.cost),
        .lower_bound = in_user_units(found.lower_bound),
        .optimal = found.cost == found.lower_bound && (!found.budget || found.removed == found.removed_bound),
        .removed_bound = found.budget ? found.removed_bound.str() : "",
        .method = found.method};
    for (const RelationDeletions& deletions : found.deletions) add_deletions(deletions, solution.deletions);
    return solution;
  }
};

Problem::Problem(std::unique_ptr<State> state) : state_(std::move(state)) {}
Problem::Problem(Problem&&) noexcept = default;
Problem& Problem::operator=(Problem&&) noexcept = default;
Problem::~Problem() = default;

Problem Problem::from_file(const std::string& path, const LoadOptions& options) {
  return Problem(std::make_unique<State>(with_public_errors({}, [&] { return read_source(path); }), options));
}

Problem Problem::from_text(const std::string& text, const LoadOptions& options) {
  return Problem(std::make_unique<State>(Source{.text = text, .name = "<text>"}, options));
}

QueryAnalysis Problem::analysis() const {
  const Solver& solver = *state_->loaded.solver;
  return to_public(solver.query().name, &solver.query(), solver.classification());
}

std::string Problem::answers() const {
  return state_->loaded.solver->answers().str();
}

std::vector<Message> Problem::notices() const {
  std::vector<Message> messages;
  messages.reserve(state_->loaded.messages.size());
  for (const delprop::Message& message : state_->loaded.messages) messages.push_back(to_public(message));
  return messages;
}

Solution Problem::solve(const std::string& k, const SolveOptions& options) {
  const std::optional<Goal> goal = parse_k(k);
  if (!goal) throw Error("k must be a whole number, a percentage up to 100%, or all, not \"" + k + '"');
  return state_->solve(*goal, options);
}

Solution Problem::solve_within(const std::string& budget, const SolveOptions& options) {
  const std::optional<Goal> goal = parse_budget(budget);
  if (!goal) throw Error("the budget must be a cost such as 10 or 12.5, not \"" + budget + '"');
  return state_->solve(*goal, options);
}

std::vector<CurvePoint> Problem::curve(const SolveOptions& options) {
  const Curve found = with_public_errors(state_->source, [&] {
    return state_->loaded.solver->curve(search_of(options), control_of(options.watch));
  });
  std::vector<CurvePoint> points;
  points.reserve(found.points.size());
  for (const delprop::CurvePoint& point : found.points) {
    points.push_back(
        {state_->in_user_units(point.cost), point.removed.str(), point.removed_bound.str(), point.optimal});
  }
  return points;
}

}  // namespace delprop::api
