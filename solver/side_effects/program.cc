#include "solver/side_effects/program.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace delprop::side_effects {
namespace {

/// A criterion as a constant plus a multiple of each variable.
struct LinearForm {
  double constant = 0;
  std::vector<double> coefficients;

  void add(std::uint32_t variable, double coefficient) {
    if (variable >= coefficients.size()) coefficients.resize(variable + 1);
    coefficients[variable] += coefficient;
  }
};

class Formulator {
 public:
  Formulator(cover::IntegerProgram& program, Worker& worker) : program_(program), worker_(worker) {}

  /// An answer survives unless each of its matches has a deleted set.
  LinearForm survivors(const cover::SetSystem& system, bool must_all_go) {
    LinearForm form{system.untouchable};
    for (std::uint32_t answer = 0; answer < system.answers(); ++answer) {
      const auto elements = system.elements_of(answer);
      if (elements.size() == 1 && system.members[elements[0]].size() == 1) {
        form.constant += system.weight(answer);
        form.add(system.members[elements[0]][0], -system.weight(answer));
        continue;
      }
      const std::uint32_t survives = must_all_go ? 0 : new_variable();
      if (!must_all_go) form.add(survives, system.weight(answer));
      for (const std::uint32_t element : elements) {
        for (const SetId set : system.members[element]) term(set, 1);
        if (!must_all_go) term(survives, 1);
        end_row(1);
      }
    }
    return form;
  }

  /// A match goes if any of its sets does, and an answer if all its matches do.
  LinearForm loss(const cover::SetSystem& system, bool must_all_stay) {
    LinearForm form;
    std::vector<std::uint32_t> gone;
    for (std::uint32_t answer = 0; answer < system.answers(); ++answer) {
      gone.clear();
      for (const std::uint32_t element : system.elements_of(answer))
        gone.push_back(any_of(system.members[element]));
      if (gone.size() == 1) {
        form.add(gone[0], system.weight(answer));
        continue;
      }
      for (const std::uint32_t match : gone) term(match, -1);
      if (!must_all_stay) {
        const std::uint32_t lost = new_variable();
        term(lost, 1);
        form.add(lost, system.weight(answer));
      }
      end_row(1 - static_cast<double>(gone.size()));
    }
    return form;
  }

  void cap(const LinearForm& form, double most) {
    for (std::uint32_t variable = 0; variable < form.coefficients.size(); ++variable) {
      if (form.coefficients[variable] != 0) term(variable, -form.coefficients[variable]);
    }
    end_row(form.constant - most);
  }

 private:
  std::uint32_t new_variable() {
    program_.objective.push_back(0);
    return static_cast<std::uint32_t>(program_.objective.size() - 1);
  }
  std::uint32_t any_of(cover::List sets) {
    if (sets.size() == 1) return sets[0];
    const std::uint32_t number = matches_.number(sets);
    if (number < variable_of_match_.size()) return variable_of_match_[number];
    const std::uint32_t any = variable_of_match_.emplace_back(new_variable());
    for (const SetId set : sets) {
      term(any, 1);
      term(set, -1);
      end_row(0);
    }
    return any;
  }
  void term(std::uint32_t variable, double coefficient) {
    row_.push_back(variable);
    program_.coefficients.push_back(coefficient);
  }
  void end_row(double least) {
    worker_.spend(20 * row_.size());
    program_.rows.add(row_);
    program_.least.push_back(least);
    row_.clear();
  }

  cover::IntegerProgram& program_;
  Worker& worker_;
  std::vector<std::uint32_t> row_;
  cover::ListIndex matches_;
  std::vector<std::uint32_t> variable_of_match_;
};

struct Activity {
  double fixed = 0;
  double least = 0;  // Of the free variables.
  double most = 0;
  double error = 0;
};

Activity activity_of(const Formulation& formulation, std::uint32_t row, const std::vector<Fixing>& fixings) {
  Activity activity;
  const double* coefficient = formulation.coefficients(row).data();
  double size = 0;
  for (const std::uint32_t variable : formulation.program.rows[row]) {
    if (fixings[variable] == Fixing::One) activity.fixed += *coefficient;
    if (fixings[variable] == Fixing::Free)
      (*coefficient < 0 ? activity.least : activity.most) += *coefficient;
    size += std::abs(*coefficient++);
  }
  if (size >= cover::kExactLimit) activity.error = 1e-10 * size;
  return activity;
}

/// Fixes what single rows force, and each variable that no open row needs against its cost. Returns the rows
/// that are still open, or nothing if one cannot hold.
std::optional<std::vector<std::uint32_t>> propagate(const Formulation& formulation,
                                                    std::vector<Fixing>& fixings, Worker& worker) {
  const cover::IntegerProgram& program = formulation.program;
  std::vector<std::uint32_t> open(program.rows.size());
  std::iota(open.begin(), open.end(), 0);
  constexpr int kPasses = 6;
  for (int pass = 0; pass < kPasses; ++pass) {
    std::vector<std::uint32_t> still_open;
    std::vector<bool> helps(fixings.size());
    std::vector<bool> hurts(fixings.size());
    for (const std::uint32_t row : open) {
      worker.spend(10 * program.rows[row].size());
      const Activity activity = activity_of(formulation, row, fixings);
      const double slack = activity.fixed + activity.most - program.least[row] + activity.error;
      if (slack < 0) return std::nullopt;
      if (activity.fixed + activity.least >= program.least[row] + activity.error) continue;
      still_open.push_back(row);
      const double* next = formulation.coefficients(row).data();
      for (const std::uint32_t variable : program.rows[row]) {
        const double coefficient = *next++;
        if (fixings[variable] != Fixing::Free) continue;
        if (std::abs(coefficient) > slack) fixings[variable] = coefficient > 0 ? Fixing::One : Fixing::Zero;
        (coefficient > 0 ? helps : hurts)[variable] = true;
      }
    }
    open = std::move(still_open);
    for (std::size_t variable = 0; variable < fixings.size(); ++variable) {
      if (fixings[variable] != Fixing::Free) continue;
      if (!hurts[variable] && program.objective[variable] <= 0) fixings[variable] = Fixing::One;
      if (!helps[variable] && program.objective[variable] >= 0) fixings[variable] = Fixing::Zero;
    }
  }
  return open;
}

}  // namespace

Selection Formulation::selection(std::span<const double> values) const {
  Selection chosen = deleted;
  for (std::size_t at = 0; at < sets.size(); ++at) {
    if (values[at] > 0.5) chosen.push_back(sets[at]);
  }
  std::ranges::sort(chosen);
  return chosen;
}

Formulation formulate(const Stage& stage, Worker& worker) {
  const Model& model = stage.model();
  Formulation made{.sets = Selection(model.sets().size())};
  std::iota(made.sets.begin(), made.sets.end(), 0);
  made.program.binaries = made.sets.size();
  made.program.objective.resize(made.sets.size());
  Formulator formulator(made.program, worker);
  for (Criterion criterion = 0; criterion < model.criteria(); ++criterion) {
    const double cap = stage.cap(criterion);
    if (criterion != stage.objective() && cap == kUncapped) continue;
    LinearForm form;
    if (criterion == kCost) {
      form.coefficients.assign(model.sets().costs.begin(), model.sets().costs.end());
    } else if (criterion == kSurvivors) {
      form = formulator.survivors(model.system(criterion), cap <= model.system(criterion).untouchable);
    } else {
      form = formulator.loss(model.system(criterion), cap == 0);
    }
    if (criterion == stage.objective()) {
      std::ranges::copy(form.coefficients, made.program.objective.begin());
      made.offset = form.constant;
    }
    if (cap == kUncapped) continue;
    made.capped.push_back(made.program.rows.size());
    formulator.cap(form, cap);
  }
  return made;
}

std::optional<Formulation> with_fixings(const Formulation& whole, std::vector<Fixing> fixings,
                                        Worker& worker) {
  const auto open = propagate(whole, fixings, worker);
  if (!open) return std::nullopt;
  Formulation part{.offset = whole.offset, .deleted = whole.deleted};
  cover::IntegerProgram& program = part.program;
  std::vector<std::uint32_t> renumbered(fixings.size());
  for (std::size_t variable = 0; variable < fixings.size(); ++variable) {
    if (fixings[variable] == Fixing::Zero) continue;
    const bool is_free = fixings[variable] == Fixing::Free;
    if (variable < whole.sets.size()) (is_free ? part.sets : part.deleted).push_back(whole.sets[variable]);
    renumbered[variable] = static_cast<std::uint32_t>(program.objective.size());
    (is_free ? program.objective.emplace_back() : part.offset) += whole.program.objective[variable];
  }
  program.binaries = part.sets.size();
  std::vector<std::uint32_t> variables;
  for (const std::uint32_t row : *open) {
    const Activity activity = activity_of(whole, row, fixings);
    const double least = whole.program.least[row] - activity.fixed - activity.error;
    if (activity.least >= least) continue;
    if (activity.most < least) return std::nullopt;
    variables.clear();
    const double* next = whole.coefficients(row).data();
    for (const std::uint32_t variable : whole.program.rows[row]) {
      const double coefficient = *next++;
      if (fixings[variable] != Fixing::Free) continue;
      variables.push_back(renumbered[variable]);
      program.coefficients.push_back(coefficient);
    }
    if (std::ranges::count(whole.capped, row) > 0) part.capped.push_back(program.rows.size());
    program.rows.add(variables);
    program.least.push_back(least);
  }
  return part;
}

LagrangianBound lagrangian_bound(const Formulation& formulation, std::span<const double> multipliers,
                                 std::span<const Fixing> fixings) {
  const cover::IntegerProgram& program = formulation.program;
  std::vector<long double> reduced(program.objective.begin(), program.objective.end());
  long double bound = formulation.offset;
  long double size = std::abs(bound);
  for (std::uint32_t row = 0; row < program.rows.size(); ++row) {
    if (!(multipliers[row] > 0 && multipliers[row] < kUncapped)) continue;
    const long double multiplier = multipliers[row];
    bound += multiplier * program.least[row];
    size += multiplier * std::abs(program.least[row]);
    const double* coefficient = formulation.coefficients(row).data();
    for (const std::uint32_t variable : program.rows[row]) {
      reduced[variable] -= multiplier * *coefficient;
      size += multiplier * std::abs(*coefficient++);
    }
  }
  for (std::size_t variable = 0; variable < reduced.size(); ++variable) {
    const Fixing fixing = fixings.empty() ? Fixing::Free : fixings[variable];
    if (fixing == Fixing::One || (fixing == Fixing::Free && reduced[variable] < 0))
      bound += reduced[variable];
    size += std::abs(program.objective[variable]);
  }
  // Each term adds an error of 2^-64 of the size, and a reduced cost one of 2^-53 as a double.
  const long double error =
      size * (1e-15L + 2e-19L * static_cast<long double>(program.rows.cells() + reduced.size()));
  return {static_cast<double>(bound - error), {reduced.begin(), reduced.end()}};
}

}  // namespace delprop::side_effects
