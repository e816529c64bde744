#include "solver/join/inequalities.h"

#include <algorithm>
#include <bit>
#include <cassert>
#include <utility>

namespace delprop {
namespace {

/// Each inequality doubles the terms of inclusion and exclusion.
constexpr std::size_t kMostInequalities = 6;

}  // namespace

bool has_only_inequalities(const Body& body) {
  const auto differs = [](const Filter& filter) { return filter.comparator == Comparator::NotEqual; };
  return !body.filters.empty() && body.filters.size() <= kMostInequalities &&
         std::ranges::all_of(body.filters, differs);
}

std::vector<SignedBody> expand_inequalities(const Body& body) {
  assert(has_only_inequalities(body));
  std::vector<SignedBody> terms;
  for (std::uint32_t failing = 0; failing < 1U << body.filters.size(); ++failing) {
    Body term = body;
    for (std::size_t at = 0; at < term.filters.size(); ++at) {
      if ((failing >> at & 1) != 0) equate(term, term.filters[at].left, term.filters[at].right);
    }
    term.filters.clear();
    terms.push_back({std::move(term), std::popcount(failing) % 2 == 1});
  }
  return terms;
}

}  // namespace delprop
