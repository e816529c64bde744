// The greedy algorithm for set cover, with lazy evaluation: add the set that removes the most for its cost,
// or put back the one that removes the least.
#pragma once

#include <optional>

#include "solver/cover/core/evaluator.h"

namespace delprop::cover {

/// Adds sets until the survivors are few enough or, for a budget, until no more fit. If `block` is given,
/// only its sets are added. If `chain` is given, each step is appended to it.
void fill(Evaluator& evaluator, const Cutoff& cutoff, std::optional<std::size_t> block = {},
          Chain* chain = nullptr);

/// Puts sets back while the survivors stay few enough or, for a budget, until the rest fit.
/// With `chain`, appends each set with the survivors from before it was put back.
void trim(Evaluator& evaluator, const Cutoff& cutoff, Chain* chain = nullptr);

/// Fills and trims the selection until it suits the worker's cutoff.
void fit(Evaluator& evaluator);
/// Fits the selection and offers it to the worker. Says whether that was progress.
bool fit_and_offer(Evaluator& evaluator, std::string_view method);

/// Puts back each set that the target can do without, by exact counts, and offers the rest.
void drop_redundant(Evaluator& evaluator, std::string_view method);

/// Returns nested solutions that include the evaluator's selection, by trimming it to nothing and by filling
/// it as far as it goes.
Chain chain_through(Evaluator& evaluator);

}  // namespace delprop::cover
