#pragma once

#include <functional>
#include <span>

#include "base/control.h"
#include "solver/join/body.h"

namespace delprop {

/// Takes one row of each atom; returns false to end the listing.
using MatchVisitor = std::function<bool(std::span<const Row> rows)>;

/// Lists the matches that pass the filters, by a worst-case optimal join, in a fixed order.
/// Returns false if the visitor ended it. Throws Stopped.
bool for_each_match(const Body& body, const Control& control, const MatchVisitor& visit);

/// Takes some rows of each atom, every combination of which is a match; returns false to end the listing.
using BlockVisitor = std::function<bool(std::span<const std::span<const Row>> rows)>;

/// The same matches, without multiplying out the variables that neither join nor are filtered.
bool for_each_block(const Body& body, const Control& control, const BlockVisitor& visit);

}  // namespace delprop
