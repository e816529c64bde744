// The prose of --help. Each flag's line is beside its definition, in invocation.cc.
#pragma once

#include <string_view>

namespace delprop {

inline constexpr std::string_view kProgramSummary =
    "Find the fewest input rows to delete so that a Datalog query loses k answers.";

inline constexpr std::string_view kProgramExamples = R"(Examples:
  delprop check queries/              which queries are NP-hard?
  delprop explain routes.dl           why?
  delprop solve routes.dl -k 50%      the fewest deletions that remove half the answers
  delprop curve routes.dl             answers removed against deletions, for every k

`delprop COMMAND --help` lists a command's flags.
Exit status: 0 done, 1 a fault in the query or data, 2 a wrong call.)";

struct CommandHelp {
  std::string_view name;
  std::string_view summary;
  std::string_view examples;
};

inline constexpr CommandHelp kCheckHelp{"check", "Give each query's verdict, and report faults", R"(Examples:
  delprop check routes.dl
  delprop check queries/ --deny np-hard --format github

A comment `// delprop: allow np-hard` above a query exempts it from --deny np-hard.)"};

inline constexpr CommandHelp kExplainHelp{"explain", "Draw the recursion tree behind a verdict", R"(Examples:
  delprop explain routes.dl --query RoundTrip
  delprop explain routes.dl -o tree.svg
  echo 'Q(...) :- R(a), S(a, b), T(b).' | delprop explain -)"};

inline constexpr CommandHelp kSolveHelp{"solve", "Find the deletions that remove k answers", R"(Examples:
  delprop solve routes.dl -k 50%
  delprop solve routes.dl --budget 20 --protect airport
  delprop solve routes.dl -k all --time-limit 60 -o result.json
  delprop solve routes.dl -k 1000 --format sql | sqlite3 copy.db

Ctrl-C ends the search with the best solution so far.)"};

inline constexpr CommandHelp kCurveHelp{"curve", "Plot answers removed against cost", R"(Examples:
  delprop curve routes.dl
  delprop curve routes.dl -k 50% -o curve.svg
  delprop curve routes.dl --format csv)"};

inline constexpr CommandHelp kVerifyHelp{"verify", "Count again what a saved result removes", R"(Example:
  delprop solve routes.dl -k 50% -o result.json
  delprop verify routes.dl --deletions result.json)"};

inline constexpr CommandHelp kWitnessHelp{"witness", "Encode a bipartite graph as data for an NP-hard query",
                                          R"(Example:
  delprop witness routes.dl --graph edges.tsv --out hard
  delprop solve hard/query.dl -k all)"};

inline constexpr CommandHelp kFmtHelp{"fmt", "Format query files in place", R"(Examples:
  delprop fmt routes.dl
  delprop fmt --check queries/
  delprop fmt - < routes.dl)"};

inline constexpr CommandHelp kServeHelp{"serve", "Run the language server", R"(Examples:
  delprop serve --stdio
  delprop serve --listen "$XDG_RUNTIME_DIR/delprop.sock")"};

}  // namespace delprop
