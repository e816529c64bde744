// Small instances for tests, built straight from numbers.
#pragma once

#include <map>
#include <random>
#include <string>
#include <string_view>
#include <vector>

#include "solver/join/instance.h"

namespace delprop::testing {

using Random = std::mt19937_64;
using Rows = std::vector<std::vector<ValueId>>;
using Tables = std::map<char, Rows>;

/// A number from `least` to `most`, the same on every platform.
int draw(Random& random, int least, int most);

/// Reads rules such as "xz: Rxy Syz x<z x!y; xz: Txz": the head, then atoms and filters (`<`, and `!` for
/// "differs"). Relations are capital letters and variables small ones. Dangling rows are kept.
Instance instance_of(std::string_view rules, const Tables& tables);

/// Up to `most_rows` distinct rows for each relation of the rules, with values below `domain`.
Tables random_tables(Random& random, std::string_view rules, int most_rows, int domain);

/// Gives each tuple a cost from 1 to `most`, and protects about `protected_percent` of them.
void price_randomly(Instance& instance, Random& random, int most, int protected_percent);

}  // namespace delprop::testing
