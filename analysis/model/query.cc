#include "analysis/model/query.h"

namespace delprop {

// Each of these two types holds the other, so neither can be compared until both are complete.
bool operator==(const Query&, const Query&) = default;
bool operator==(const SideQuery&, const SideQuery&) = default;

}  // namespace delprop
