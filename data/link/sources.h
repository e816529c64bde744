// Reading what the inputs link to, each source once.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "data/link/link.h"

namespace delprop::data {

/// What one input gives its relation.
struct InputRows {
  std::vector<std::vector<ValueId>> columns;
  std::vector<ValueId> costs;
  std::vector<ValueId> protection;
  std::shared_ptr<const LineMap> lines;
};

/// Reads the rows of each link, in order. Links that read alike are scanned together, and then share one
/// Source.
std::vector<InputRows> read_links(std::vector<Link>& links, Dictionary& dictionary, const Control& control);

/// Encodes the relation's inline facts, which must not be null. Throws Fault.
InputRows read_facts(const Relation& relation, Dictionary& dictionary);

}  // namespace delprop::data
