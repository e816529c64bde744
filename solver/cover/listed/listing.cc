#include "solver/cover/listed/listing.h"

#include <array>
#include <bit>
#include <cassert>
#include <cmath>
#include <utility>

#include "solver/join/keys.h"
#include "solver/join/matches.h"
#include "solver/join/removal.h"

namespace delprop::cover {
namespace {

std::vector<VariableId> joining_variables(const Body& body, const BoundAtom& atom) {
  std::vector<VariableId> variables;
  for (const VariableId variable : atom.variables) {
    const auto holders =
        std::ranges::count_if(body.atoms, [&](const BoundAtom& other) { return other.has(variable); });
    if (holders > 1 || is_filtered(body, variable)) variables.push_back(variable);
  }
  return variables;
}

/// Lists each answer as one derivation of all its tuples, since under Loss::Any it goes with any of them.
SetSystem list_as_single_matches(const Instance& instance, const Catalogue& catalogue, SystemBuilder builder,
                                 Worker& worker) {
  const RemovingTuples removing = removing_tuples(instance, worker.control());
  Selection sets;
  for (std::size_t answer = 0; answer < removing.answers(); ++answer) {
    sets.clear();
    for (const TupleId tuple : removing.of(answer)) sets.push_back(catalogue.set_of(tuple));
    builder.add_derivation(sets);
    builder.end_answer(1);
  }
  return std::move(builder).finish();
}

}  // namespace

MatchReader::MatchReader(const Body& body, const Catalogue& catalogue) : sets_(body.atoms.size()) {
  for (const BoundAtom& atom : body.atoms) {
    if (atom.weights) weighted_.emplace_back(sets_of_rows_.size(), &atom);
    sets_of_rows_.push_back(catalogue.sets_of(atom));
  }
  for (const HeadTerm& term : body.head) {
    if (term.variable) {
      const auto atom =
          std::ranges::find_if(body.atoms, [&](const BoundAtom& one) { return one.has(*term.variable); });
      sources_.push_back({head_.size(), static_cast<std::size_t>(atom - body.atoms.begin()),
                          atom->column(*term.variable).data()});
    }
    head_.push_back(term.constant);
  }
}

List MatchReader::sets(std::span<const Row> rows) {
  for (std::size_t atom = 0; atom < rows.size(); ++atom) sets_[atom] = sets_of_rows_[atom][rows[atom]];
  return sets_;
}

List MatchReader::head(std::span<const Row> rows) {
  for (const Source& source : sources_) head_[source.place] = source.column[rows[source.atom]];
  return head_;
}

double MatchReader::weight(std::span<const Row> rows) const {
  double weight = 1;
  for (const auto& [place, atom] : weighted_) weight *= atom->weight(rows[place]);
  return weight;
}

SetSystem list_answers(const Instance& instance, const Catalogue& catalogue, bool by_head, bool merge,
                       Worker& worker, double grid, std::uint32_t thinning) {
  SystemBuilder builder(catalogue.sets(), merge, worker);
  if (instance.loss == Loss::Any)
    return list_as_single_matches(instance, catalogue, std::move(builder), worker);
  // One extra step of the grid covers the rounding error of the product that gave the weight.
  const auto rounded = [&](double weight) {
    return grid == 0 ? weight : (std::ceil(weight / grid) + 1) * grid;
  };
  std::vector<double> weights;
  ListIndex heads;
  Lists derivations;
  Lists answer_of;
  for (const Body& body : instance.bodies) {
    MatchReader reader(body, catalogue);
    for_each_match(body, worker.control(), [&](std::span<const Row> rows) {
      worker.spend(30);
      if (thinning > 1 && hash_of(reader.head(rows)) % thinning != 0) return true;
      if (by_head) {
        derivations.add(reader.sets(rows));
        answer_of.add(std::array{heads.number(reader.head(rows))});
        if (weights.size() < heads.size()) weights.push_back(reader.weight(rows));
      } else {
        builder.add_derivation(reader.sets(rows));
        builder.end_answer(rounded(reader.weight(rows)));
      }
      return true;
    });
  }
  const Lists by_answer = std::exchange(answer_of, {}).transposed(heads.size(), [&] { worker.spend(5); });
  for (std::uint32_t answer = 0; answer < by_answer.size(); ++answer) {
    for (const std::uint32_t derivation : by_answer[answer]) builder.add_derivation(derivations[derivation]);
    builder.end_answer(rounded(weights[answer]));
  }
  derivations = {};
  return std::move(builder).finish();
}

Twins::Twins(const Body& body, const Catalogue& catalogue)
    : catalogue_(catalogue), body_(body), classes_(catalogue.sets()), class_of_(classes_.size()) {
  assert(!catalogue.has_self_join());
  for (std::size_t at = 0; at < body.atoms.size(); ++at) {
    const BoundAtom& atom = body.atoms[at];
    const Keys keys = number_keys({&atom}, joining_variables(body, atom));
    const std::vector<SetId> sets = catalogue.sets_of(atom);
    ListIndex kinds;
    std::vector<Row> firsts;
    std::vector<double>& sizes = sizes_.emplace_back();
    for (Row row = 0; row < atom.size; ++row) {
      const Cost cost = sets[row] == kNoSet ? 0 : catalogue.sets().costs[sets[row]];
      const auto numbers = std::bit_cast<std::array<std::uint32_t, 4>>(
          std::array{static_cast<double>(cost), atom.weight(row)});
      const std::uint32_t kind =
          kinds.number(std::array{keys.of_rows[0][row], numbers[0], numbers[1], numbers[2], numbers[3]});
      if (kind == firsts.size()) {
        firsts.push_back(row);
        sizes.push_back(0);
      }
      sizes[kind] += atom.weight(row);
      if (sets[row] == kNoSet) continue;
      class_of_[sets[row]] = sets[firsts[kind]];
      if (row != firsts[kind]) classes_.costs[sets[firsts[kind]]] += cost;
    }
    body_.atoms[at] = select_rows(atom, firsts);
  }
}

SetSystem Twins::list_answers(Worker& worker) const {
  SystemBuilder builder(classes_, true, worker);
  MatchReader reader(body_, catalogue_);
  for_each_match(body_, worker.control(), [&](std::span<const Row> rows) {
    worker.spend(30);
    double weight = 1;
    for (std::size_t atom = 0; atom < rows.size(); ++atom) weight *= sizes_[atom][rows[atom]];
    builder.add_derivation(reader.sets(rows));
    builder.end_answer(weight);
    return true;
  });
  return std::move(builder).finish();
}

Selection Twins::members_of(const Selection& classes) const {
  std::vector<bool> chosen(class_of_.size());
  for (const SetId set : classes) chosen[set] = true;
  Selection members;
  for (SetId set = 0; set < class_of_.size(); ++set) {
    if (chosen[class_of_[set]]) members.push_back(set);
  }
  return members;
}

Selection Twins::classes_of(const Selection& selection) const {
  std::vector<Cost> spent(class_of_.size());
  for (const SetId set : selection) spent[class_of_[set]] += catalogue_.sets().costs[set];
  Selection classes;
  for (SetId set = 0; set < class_of_.size(); ++set) {
    if (2 * spent[set] > classes_.costs[set]) classes.push_back(set);
  }
  return classes;
}

}  // namespace delprop::cover
