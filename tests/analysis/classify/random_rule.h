#pragma once

#include <fmt/format.h>

#include <random>
#include <string>
#include <vector>

namespace delprop {

/// A full query named Q of three to five atoms, each with some of five variables.
inline std::string random_rule(std::mt19937& random) {
  std::vector<std::string> atoms(3 + (random() % 3));
  for (std::size_t i = 0; i < atoms.size(); ++i) {
    std::vector<char> variables;
    for (char name = 'a'; name <= 'e'; ++name) {
      if (random() % 5 < 2) variables.push_back(name);
    }
    atoms[i] = fmt::format("R{}({})", i, fmt::join(variables, ", "));
  }
  return fmt::format("Q(...) :- {}.", fmt::join(atoms, ", "));
}

}  // namespace delprop
