#include "solver/cover/junction_tree/tree_evaluator.h"

namespace delprop::cover {

TreeEvaluator::TreeEvaluator(const JunctionTree& tree, Worker& worker)
    : Evaluator(*tree.sets, worker), messages_(tree, worker) {
  set_estimate(tree.answers);
}

double TreeEvaluator::relative_error() const {
  return messages_.tree().answers < double{kExactLimit} ? 0 : messages_.tree().rounding();
}

double TreeEvaluator::survivors() {
  if (is_settled() && relative_error() == 0) return estimate();
  if (!is_settled()) messages_.invalidate(unsettled_block_);
  unsettled_flips_ = 0;
  set_estimate(messages_.total());
  return estimate();
}

void TreeEvaluator::toggle(SetId set, double gain) {
  messages_.factors()[set] = is_deleted(set) ? 1 : 0;
  size_ = is_deleted(set) ? size_ - 1 : size_ + 1;
  record_flip(set, gain);
}

void TreeEvaluator::flip(SetId set) {
  const std::size_t block = sets().block_of(set);
  if (!is_settled() && block != unsettled_block_) survivors();
  toggle(set, gain(set));
  if (!messages_.tree().is_self_joined[block]) {
    messages_.invalidate(block);
    return;
  }
  unsettled_block_ = block;
  if (++unsettled_flips_ > size_ >> *run_precision()) survivors();
}

void TreeEvaluator::assign(const Selection& selection) {
  worker().spend(2 * Work{sets().size()});
  for (const SetId set : difference_from(selection)) toggle(set, 0);
  for (std::size_t block = 0; block < sets().blocks(); ++block) messages_.invalidate(block);
  unsettled_flips_ = 0;
  set_estimate(messages_.total());
}

}  // namespace delprop::cover
