#include "delprop/solver.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/library/convert.h"
#include "engine/options.h"
#include "engine/session.h"

namespace delprop::api {
namespace {

template <typename Work>
auto with_public_errors(Work work) {
  try {
    return work();
  } catch (const Fault& fault) {
    throw Error(to_message(fault, {}).placed_text());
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

void set_or_refuse(Request& request, const std::string& name, const std::string& value) {
  if (set_option(request, name, value)) return;
  throw Error(name + " must be " + find_option(name)->text.wanted_phrase() + ", not \"" + value + '"');
}

std::string text_of(const Count& units, int decimals) {
  return Decimal{units, decimals}.text();
}

double in_user_units(Cost cost, const Overview& overview) {
  return static_cast<double>(cost) / std::pow(10.0, overview.cost_decimals);
}

Solution to_public(const SolveResult& result) {
  const delprop::Solution& found = result.solution;
  Solution solution{.k = found.exact_k.text(),
                    .removed = text_of(found.removed, result.decimals),
                    .cost = in_user_units(found.cost, result),
                    .lower_bound = in_user_units(found.lower_bound, result),
                    .optimal = result.solution.optimal(),
                    .removed_bound = found.budget ? text_of(found.removed_bound, result.decimals) : "",
                    .method = found.method};
  for (const DeletionList& list : result.deletions) {
    list.for_each([&](const delprop::Deletion& deletion) {
      solution.deletions.push_back({result.relations[list.relation].name, deletion.values});
      if (deletion.share) solution.deletions.back().share = text_of(*deletion.share, result.decimals);
      for (const delprop::SourceRow& row : deletion.rows)
        solution.deletions.back().rows.push_back({result.inputs[row.input].source, row.row});
    });
  }
  for (const delprop::SideEffect& effect : found.side_effects)
    solution.side_effects.push_back(
        {effect.query, text_of(effect.answers, effect.decimals), text_of(effect.removed, effect.decimals)});
  return solution;
}

}  // namespace

struct Problem::State {
  Request request;
  Session session{{.reads_once = true}};
  Overview overview;

  State(QueryFile file, const LoadOptions& options)
      : request{std::move(file), options.query, options.data_folder} {
    const GivenOptions given{
        {"only", options.only},   {"protect", options.protect},     {"protect-row", options.protect_row},
        {"cost", options.cost},   {"lose", {options.lose}},         {"keep", options.keep},
        {"spare", options.spare}, {"database", {options.database}}, {"language", {options.language}}};
    for (const auto& [name, texts] : given) {
      for (const std::string& text : texts) {
        if (!text.empty()) set_or_refuse(request, name, text);
      }
    }
    overview = with_public_errors([&] { return session.load(request, control_of(options.watch)); });
  }

  Request request_with(const SolveOptions& options) const {
    Request asked = request;
    if (options.method != "auto") set_or_refuse(asked, "method", options.method);
    if (options.time_limit) asked.given.try_emplace("time-limit");  // This overrides the query's comment.
    asked.search.time_limit = options.time_limit;
    asked.search.seed = options.seed;
    asked.search.memory_limit = options.memory_limit;
    return asked;
  }

  /// Solves with the option `goal`, which is "k" or "budget", set to `amount`.
  Solution solve(const std::string& goal, const std::string& amount, const SolveOptions& options) {
    Request asked = request_with(options);
    set_or_refuse(asked, goal, amount);
    return to_public(with_public_errors([&] { return session.solve(asked, control_of(options.watch)); }));
  }
};

Problem::Problem(std::unique_ptr<State> state) : state_(std::move(state)) {}
Problem::Problem(Problem&&) noexcept = default;
Problem& Problem::operator=(Problem&&) noexcept = default;
Problem::~Problem() = default;

Problem Problem::from_file(const std::string& path, const LoadOptions& options) {
  return Problem(std::make_unique<State>(with_public_errors([&] { return read_query_file(path); }), options));
}

Problem Problem::from_text(const std::string& text, const LoadOptions& options) {
  return Problem(std::make_unique<State>(QueryFile{.text = text, .name = "<text>"}, options));
}

QueryAnalysis Problem::analysis() const {
  const Explanation solved = state_->session.explanation();
  return delprop::to_public(solved.query.name, &solved.query, solved.classification);
}

std::string Problem::answers() const {
  return text_of(state_->overview.answers, state_->overview.decimals);
}

std::vector<std::string> Problem::columns(const std::string& relation) const {
  const auto found = std::ranges::find(state_->overview.relations, relation, &RelationSummary::name);
  if (found == state_->overview.relations.end()) throw Error("the query reads no relation named " + relation);
  return found->columns;
}

std::vector<Message> Problem::notices() const {
  std::vector<Message> messages;
  messages.reserve(state_->overview.messages.size());
  for (const delprop::Message& message : state_->overview.messages)
    messages.push_back(delprop::to_public(message));
  return messages;
}

Solution Problem::solve(const std::string& k, const SolveOptions& options) {
  return state_->solve("k", k, options);
}

Solution Problem::solve_within(const std::string& budget, const SolveOptions& options) {
  return state_->solve("budget", budget, options);
}

std::vector<CurvePoint> Problem::curve(const SolveOptions& options) {
  const CurveResult result = with_public_errors(
      [&] { return state_->session.curve(state_->request_with(options), control_of(options.watch)); });
  std::vector<CurvePoint> points;
  points.reserve(result.curve.points.size());
  for (const delprop::CurvePoint& point : result.curve.points) {
    points.push_back({in_user_units(point.cost, result), text_of(point.removed, result.decimals),
                      text_of(point.removed_bound, result.decimals), point.optimal});
  }
  return points;
}

}  // namespace delprop::api
