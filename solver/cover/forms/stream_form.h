// The form for matches that can neither be listed nor summed by messages. Gradients come from a sample. Exact
// counts come from a pass over all the matches: over their stored sets if those fit in memory, and otherwise
// by joining again.
#pragma once

#include <vector>

#include "solver/cover/core/catalogue.h"
#include "solver/cover/forms/scanned_form.h"
#include "solver/cover/listed/set_system.h"

namespace delprop::cover {

class StreamForm final : public ScannedForm {
 public:
  struct Size {
    double answers = 0;  ///< The weight of all answers.
    double matches = 0;  ///< The number of matches. With `by_head`, it may be too low.
    double memory = 0;   ///< The bytes that the form may take.
    /// Whether matches with equal heads are one answer. Memory then follows the number of answers.
    bool by_head = false;
  };

  StreamForm(const Instance& instance, const Catalogue& catalogue, const Size& size, Worker& worker);

  std::string_view name() const override { return "stream"; }
  Work pass_work() const override { return sets().size() + samples_[0].members.cells(); }
  double rounding() const override { return (size_.matches + 64) * 0x1p-52; }
  double gradient(std::span<const double> keep, std::span<double> gains, std::uint64_t draw,
                  Worker& worker) const override;
  std::vector<Chain> counted(std::vector<Chain> chains, Worker& worker) const override;
  std::vector<double> losses(const Selection& selection, Worker& worker) const override;

 private:
  /// A part of the matches, for one thread. No answer is in two.
  struct Piece {
    std::vector<Body> bodies;
    bool is_stored = false;
    std::vector<std::vector<SetId>> blocks{};  // The sets of its matches, one match after another.
  };

  /// Calls visit(piece, sets, weight, answer) for each match, with the pieces in parallel. `answer` is the
  /// number of the match's answer with `by_head`, and otherwise 0.
  template <class Visit>
  void scan(Worker& worker, const Visit& visit) const;
  DualSolution first_pass(Worker& worker);

  const Catalogue& catalogue_;
  Size size_;
  std::vector<Piece> pieces_;
  std::vector<SetSystem> samples_;
};

}  // namespace delprop::cover
