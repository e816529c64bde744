#pragma once

#include <functional>
#include <span>

#include "base/control.h"
#include "solver/join/body.h"

namespace delprop {

/// Receives a match, as one row of each atom. Returns false to end the listing.
using MatchVisitor = std::function<bool(std::span<const Row> rows)>;

/// Lists the matches that pass the filters, by a worst-case optimal join, in a fixed order.
/// Returns false if the visitor ended it. Throws Stopped.
bool for_each_match(const Body& body, const Control& control, const MatchVisitor& visit);

/// Receives a block: some rows of each atom, every combination of which is a match. Returns false to end the
/// listing.
using BlockVisitor = std::function<bool(std::span<const std::span<const Row>> rows)>;

/// Lists the body's matches in blocks, without multiplying out the variables that neither join nor are
/// filtered. Returns false if the visitor ended the listing. Throws Stopped.
bool for_each_block(const Body& body, const Control& control, const BlockVisitor& visit);

}  // namespace delprop
