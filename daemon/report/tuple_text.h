#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace delprop {

/// route(origin: FRA, "New York"), escaped for a terminal. Only plain words and numbers go without quotes.
std::string tuple_text(std::string_view relation, const std::vector<std::string>& values,
                       const std::vector<std::string>& names = {});

}  // namespace delprop
