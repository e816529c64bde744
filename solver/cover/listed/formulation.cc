#include "solver/cover/listed/formulation.h"

#include <cassert>

namespace delprop::cover {

void LinearForm::add(std::uint32_t variable, double coefficient) {
  if (variable >= coefficients.size()) coefficients.resize(variable + 1);
  coefficients[variable] += coefficient;
}

Formulator::Formulator(const Sets& sets, Selection free, Worker& worker)
    : sets_(sets), worker_(worker), variable_of_(sets.size()) {
  assert(std::ranges::is_sorted(free));
  for (std::uint32_t variable = 0; variable < free.size(); ++variable)
    variable_of_[free[variable]] = variable;
  program_.objective.resize(free.size());
  program_.labels = std::move(free);
}

LinearForm Formulator::cost() const {
  LinearForm form;
  for (const SetId set : program_.labels) form.add(variable_of_[set], static_cast<double>(sets_.costs[set]));
  return form;
}

/// An answer survives unless each of its matches has a deleted set.
LinearForm Formulator::survivors(const SetSystem& system, bool must_all_go) {
  LinearForm form{system.untouchable};
  for (std::uint32_t answer = 0; answer < system.answers(); ++answer) {
    const auto elements = system.elements_of(answer);
    if (elements.size() == 1 && system.members[elements[0]].size() == 1) {
      form.constant += system.weight(answer);
      form.add(variable_of_[system.members[elements[0]][0]], -system.weight(answer));
      continue;
    }
    const std::uint32_t survives = must_all_go ? 0 : new_variable();
    if (!must_all_go) form.add(survives, system.weight(answer));
    for (const std::uint32_t element : elements) {
      for (const SetId set : system.members[element]) add_term(variable_of_[set], 1);
      if (!must_all_go) add_term(survives, 1);
      end_row(1);
    }
  }
  return form;
}

/// A match goes if any of its sets does, and an answer goes if all its matches do.
LinearForm Formulator::loss(const SetSystem& system, bool must_all_stay) {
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
    for (const std::uint32_t match : gone) add_term(match, -1);
    if (!must_all_stay) {
      const std::uint32_t lost = new_variable();
      add_term(lost, 1);
      form.add(lost, system.weight(answer));
    }
    end_row(1 - static_cast<double>(gone.size()));
  }
  return form;
}

void Formulator::minimise(const LinearForm& form) {
  std::ranges::copy(form.coefficients, program_.objective.begin());
  program_.offset = form.constant;
}

void Formulator::cap(const LinearForm& form, double most) {
  program_.caps.push_back(program_.rows.size());
  for (std::uint32_t variable = 0; variable < form.coefficients.size(); ++variable) {
    if (form.coefficients[variable] != 0) add_term(variable, -form.coefficients[variable]);
  }
  end_row(form.constant - most);
}

std::uint32_t Formulator::new_variable() {
  program_.objective.push_back(0);
  return static_cast<std::uint32_t>(program_.objective.size() - 1);
}

std::uint32_t Formulator::any_of(List sets) {
  if (sets.size() == 1) return variable_of_[sets[0]];
  const std::uint32_t number = matches_.number(sets);
  if (number < variable_of_match_.size()) return variable_of_match_[number];
  const std::uint32_t any = variable_of_match_.emplace_back(new_variable());
  for (const SetId set : sets) {
    add_term(any, 1);
    add_term(variable_of_[set], -1);
    end_row(0);
  }
  return any;
}

void Formulator::add_term(std::uint32_t variable, double coefficient) {
  row_.push_back(variable);
  program_.coefficients.push_back(coefficient);
}

void Formulator::end_row(double least) {
  worker_.spend(15 * row_.size());
  program_.rows.add(row_);
  program_.least.push_back(least);
  row_.clear();
}

}  // namespace delprop::cover
