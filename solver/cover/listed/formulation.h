// Listed answers as an integer program, after Makhija and Gatterbauer (arXiv:2411.17603). A binary variable
// deletes a set. The variables for answers and matches need not be declared binary, since the objective or a
// cap pushes each of them to 0 or 1.
#pragma once

#include "solver/cover/listed/set_system.h"
#include "solver/mip/program.h"

namespace delprop::cover {

/// A constant plus a multiple of each variable.
struct LinearForm {
  double constant = 0;
  std::vector<double> coefficients;

  void add(std::uint32_t variable, double coefficient);
};

class Formulator {
 public:
  /// Only the `free` sets, which must be ascending, get a variable. The systems passed later must use no
  /// other sets.
  Formulator(const Sets& sets, Selection free, Worker& worker);

  LinearForm cost() const;
  /// Returns a form that is at least the weight of the surviving answers, and can equal it. With
  /// `must_all_go`, rows force out the answers that would need a variable of their own, and the caller must
  /// cap the form.
  LinearForm survivors(const SetSystem& system, bool must_all_go);
  /// Returns a form that is at least the weight of the removed answers, and can equal it. With
  /// `must_all_stay`, rows keep the answers that have several matches, and the caller must cap the form at 0.
  LinearForm loss(const SetSystem& system, bool must_all_stay);

  void minimise(const LinearForm& form);
  void cap(const LinearForm& form, double most);
  /// Returns the program, whose labels are the numbers of the sets.
  mip::Program finish() && { return std::move(program_); }

 private:
  std::uint32_t new_variable();
  /// A variable that is 1 if any of the sets is deleted.
  std::uint32_t any_of(List sets);
  void add_term(std::uint32_t variable, double coefficient);
  void end_row(double least);

  const Sets& sets_;
  Worker& worker_;
  mip::Program program_;
  std::vector<std::uint32_t> variable_of_;  ///< The variable of each free set.
  std::vector<std::uint32_t> row_;          ///< The variables of the row that is being written.
  ListIndex matches_;
  std::vector<std::uint32_t> variable_of_match_;
};

}  // namespace delprop::cover
