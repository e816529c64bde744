// Which columns of its source a relation takes.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "data/link/link.h"

namespace delprop::data {

/// The names that the relation declares for its positional columns.
std::vector<std::string> declared_names(const Link& link);
/// The names in the options and in named arguments, which only a header can resolve.
std::vector<std::string> required_names(const Link& link);
/// How many cells a row needs, to hold the relation's columns and those that the options give by number.
std::size_t least_width(const Link& link);

/// The column's name as the `columns` option would give it.
std::string spell_column(const Link& link, std::size_t cell);

/// Sets the link's `fields`, `cost` and `protection` from its header and options. Throws LinkFault.
void choose_columns(Link& link);

}  // namespace delprop::data
