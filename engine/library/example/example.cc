// example FILE K: prints the deletions that remove K answers of the query in FILE.
#include <delprop/solver.h>

#include <iostream>

int main(int argc, char** argv) {
  namespace api = delprop::api;
  if (argc != 3) {
    std::cerr << "usage: example FILE K\n";
    return 2;
  }
  try {
    api::Problem problem = api::Problem::from_file(argv[1]);
    const api::Solution solution = problem.solve(argv[2]);
    std::cout << "cost " << solution.cost << (solution.optimal ? " (optimal)" : "") << " removes "
              << solution.removed << " of " << problem.answers() << " answers\n";
    for (const api::Deletion& deletion : solution.deletions) {
      std::cout << deletion.relation;
      for (const std::string& value : deletion.values) std::cout << ' ' << value;
      std::cout << " at line " << deletion.rows.front().row << '\n';
    }
  } catch (const api::Error& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
