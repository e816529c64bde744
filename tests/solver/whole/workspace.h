#pragma once

#include <gtest/gtest.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <map>
#include <string>

#include "analysis/document.h"
#include "solver/solver.h"

namespace delprop::testing {

/// Loads the last query of a program, whose data files are given by name and content.
inline Solver solver_for(const std::string& program, const std::map<std::string, std::string>& files = {},
                         const std::vector<std::string>& protect = {}) {
  const auto folder =
      std::filesystem::temp_directory_path() / ("delprop-solver-test-" + std::to_string(getpid()));
  std::filesystem::create_directories(folder);
  for (const auto& [name, content] : files) std::ofstream(folder / name) << content;
  const Document document(program);
  const QueryEntry& entry = document.queries().back();
  if (!entry.query) throw std::invalid_argument("cannot be solved: " + program);
  Solver solver(*entry.query, {.data_folder = folder, .query_source = "q.dl", .protect = protect}, {});
  std::filesystem::remove_all(folder);
  return solver;
}

inline Solution solve(Solver& solver, const std::string& k, Method method = Method::Auto) {
  return solver.solve(parse_k(k).value(), {.method = method}, {});
}

}  // namespace delprop::testing
