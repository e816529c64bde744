#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace delprop {

/// A tuple as text for a terminal, such as `route(origin: FRA, "New York")`. Only plain words and numbers go
/// without quotes. `names` labels the leading values, and an empty name labels nothing.
std::string tuple_text(std::string_view relation, const std::vector<std::string>& values,
                       const std::vector<std::string>& names = {});

}  // namespace delprop
