// The form for a projection or a union that is held by variable elimination. Its bound is the flow bound,
// whose LP values are also rounded to solutions.
#pragma once

#include "solver/cover/core/catalogue.h"
#include "solver/cover/elimination/elimination.h"
#include "solver/cover/forms/scanned_form.h"

namespace delprop::cover {

class EliminationForm final : public ScannedForm {
 public:
  /// Finds first solutions and a bound, by spreading each answer evenly over its derivations.
  EliminationForm(Elimination elimination, const Instance& instance, const Catalogue& catalogue,
                  double answers, Worker& worker);

  std::string_view name() const override { return "variable elimination"; }
  Work pass_work() const override { return sets().size() + elimination_.terms(); }
  double rounding() const override { return static_cast<double>(elimination_.terms() + 16) * 0x1p-52; }
  double gradient(std::span<const double> keep, std::span<double> gains, std::uint64_t draw,
                  Worker& worker) const override;
  std::vector<Chain> counted(std::vector<Chain> chains, Worker& worker) const override;
  std::unique_ptr<FormSearch> search(std::size_t workers, Worker& worker) const override;

 private:
  Elimination elimination_;
  const Instance& instance_;
  const Catalogue& catalogue_;
  RowCounts<SetId> sets_of_rows_;
};

}  // namespace delprop::cover
