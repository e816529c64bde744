// The curve of a hard query, as a band between the best solutions and the bounds. Greedy orders give a first
// outline. Then single budgets are searched, first where the band is widest, and each search adds nested
// solutions and a bound for all the other budgets.
#include <memory>
#include <set>

#include "solver/cover/cover.h"
#include "solver/cover/search/search.h"
#include "solver/cover/task.h"

namespace delprop {
namespace cover {
namespace {

/// `auto` stops when the band is no wider than this share of the answers, and more than kTooManyToClose
/// points are open.
constexpr double kNarrowBand = 0.001;
constexpr std::size_t kTooManyToClose = 500;
/// Beyond 2^53 answers each point is counted again, so points times sets are kept below this.
constexpr std::size_t kMostRecountWork = 2'000'000;

struct Gaps {
  std::size_t open = 0;      // How many points are not proven to be the best up to the next point's cost.
  double widest = 0;         // The largest gap, in survivors.
  std::optional<Cost> next;  // The budget to search next, unless all that are open have been tried.
};

/// Measures the gaps between the front and the bounds. The next budget is the one whose gap, times its
/// distance from those tried, is largest.
Gaps measure_gaps(const ParetoFront& front, const BoundEnvelope& envelope, const std::set<Cost>& tried,
                  double relative_error) {
  Gaps found;
  double highest = 0;
  const std::vector<ParetoFront::Point>& points = front.points();
  for (std::size_t at = 0; at + 1 < points.size(); ++at) {
    const Cost budget = points[at + 1].cost - 1;
    const double gap =
        points[at].survivors * (1 - kTieMargin * relative_error) - envelope.least_survivors(budget);
    if (gap <= 0) continue;
    ++found.open;
    found.widest = std::max(found.widest, gap);
    const auto above = tried.lower_bound(budget);
    Cost distance = (above == tried.end() ? points.back().cost : *above) - budget;
    distance = std::min(distance, budget - (above == tried.begin() ? 0 : *std::prev(above)));
    if (gap * static_cast<double>(distance) <= highest) continue;
    highest = gap * static_cast<double>(distance);
    found.next = budget;
  }
  return found;
}

void search_budget(Task& task, ParetoFront& front, Cost budget, Method method, int rounds) {
  Incumbent& incumbent = task.incumbent();
  const ParetoFront::Point start = front.within(budget);
  incumbent.set_cutoff(task.cutoff_within(budget), Candidate{start.selection(), start.cost, start.survivors});
  run_search(task.chooser(), incumbent, method, rounds);
  const Candidate best = *incumbent.best();
  if (best.survivors >= start.survivors) return;
  front.add(best);

  incumbent.set_cutoff({});
  incumbent.run([&](Worker& worker) {
    front.add(task.chooser().form()->chain_through(best.sets, worker), task.chooser().sets());
  });
}

/// Searches single budgets until the band is closed or a limit is reached. When every open budget has been
/// tried, it tries them again with more rounds.
void narrow_band(Task& task, ParetoFront& front, Method method) {
  Incumbent& incumbent = task.incumbent();
  std::set<Cost> tried;
  // Small instances get as many rounds at once as closing a point is likely to take.
  int rounds = task.chooser().form()->pass_work() < 20'000 ? 7 : 4;
  constexpr int kMostRounds = 40;
  while (incumbent.limit() == Limit::None && rounds < kMostRounds) {
    const Gaps state = measure_gaps(front, incumbent.envelope(), tried, task.chooser().relative_error());
    if (state.open == 0) return;
    if (method == Method::Auto && state.open > kTooManyToClose &&
        state.widest <= kNarrowBand * task.answers()) {
      return;
    }
    if (state.next) {
      tried.insert(*state.next);
      search_budget(task, front, *state.next, method, rounds);
    } else {
      tried.clear();
      rounds += 2;
    }
  }
}

std::vector<ParetoFront::Point> points_to_report(Task& task, const ParetoFront& front) {
  const std::vector<ParetoFront::Point>& all = front.points();
  if (task.chooser().relative_error() == 0) return all;
  const std::size_t most = std::max<std::size_t>(16, kMostRecountWork / (task.chooser().sets().size() + 1));
  std::vector<ParetoFront::Point> points;
  for (std::size_t at = 0; at + 1 < all.size(); at += all.size() / most + 1) points.push_back(all[at]);
  points.push_back(all.back());
  return points;
}

CoverCurve band_of(Task& task, const std::vector<ParetoFront::Point>& points) {
  const Cost unit = task.chooser().catalogue().unit();
  CoverCurve curve{.limit = task.incumbent().limit()};
  auto sources = std::make_shared<std::vector<ParetoFront::Point>>();
  const auto add = [&](const ParetoFront::Point& point, Cost cost, const Count& removed, const Count& bound) {
    if (!curve.points.empty() && curve.points.back().removed == removed &&
        curve.points.back().removed_bound == bound) {
      return;
    }
    curve.points.push_back({cost * unit, removed, bound});
    sources->push_back(point);
  };
  const auto removed_at = [&](const ParetoFront::Point& point) {
    if (task.chooser().relative_error() == 0 && point.survivors >= 0)
      return Count(task.answers() - point.survivors);
    return task.removed_by(point.selection(), point.survivors);
  };
  const Count all = removed_at(points.back());
  const ParetoFront::Point* best = points.data();
  Count removed = 0;
  for (std::size_t at = 0; at + 1 < points.size(); ++at) {
    if (Count here = removed_at(points[at]); here > removed) {
      removed = std::move(here);
      best = &points[at];
    }
    const Cost cost = points[at].cost;
    const Cost last = points[at + 1].cost - 1;
    add(*best, cost, removed, std::clamp(task.most_removed(cost), removed, all));
    if (last > cost) add(*best, cost + 1, removed, std::clamp(task.most_removed(last), removed, all));
  }
  add(points.back(), points.back().cost, all, all);
  curve.tuples_at = [sources, catalogue = task.chooser().catalogue(),
                     parallel_rows = task.chooser().parallel_rows()](std::size_t point) {
    return parallel_rows.unpacked(catalogue.tuples_of((*sources)[point].selection()));
  };
  return curve;
}

CoverCurve trace_curve(Task& task, Method method) {
  Incumbent& incumbent = task.incumbent();
  ParetoFront front(task.answers());
  incumbent.set_cutoff(task.cutoff_within(kExactLimit));
  add_nested_solutions(task.chooser(), incumbent, method, front);
  if (incumbent.limit() == Limit::None) {
    incumbent.envelope().add(kExactLimit,
                             front.points().back().survivors * (1 - task.chooser().relative_error()));
    if (is_anytime(method) || method == Method::Ilp) narrow_band(task, front, method);
    return band_of(task, points_to_report(task, front));
  }
  if (front.points().size() == 1 && incumbent.limit() == Limit::Interrupt) task.fail();
  // The outline was cut short, so it may lack its end.
  const Candidate end = task.everything();
  std::vector<ParetoFront::Point> points = points_to_report(task, front);
  std::erase_if(points, [&](const ParetoFront::Point& point) { return point.cost >= end.cost; });
  points.push_back({end.cost, end.survivors, std::make_shared<const Selection>(end.sets), end.sets.size()});
  return band_of(task, points);
}

}  // namespace
}  // namespace cover

CoverCurve cover_curve(const Instance& instance, const Count& answers, const SearchOptions& options,
                       const Control& control) {
  cover::Task task(instance, answers, cover::SearchPurpose::WholeCurve, options, control);
  return cover::trace_curve(task, options.method);
}

}  // namespace delprop
