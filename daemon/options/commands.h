// The commands and their flags, for the parser, the help, the man page and the completions.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "daemon/options/invocation.h"
#include "engine/options.h"

namespace delprop {

inline constexpr std::string_view kProgramSummary =
    "Find the fewest input rows to delete so that a Datalog or SQL query loses k answers.";

inline constexpr std::string_view kProgramExamples = R"(Examples:
  delprop check queries/              which queries are NP-hard?
  delprop explain routes.dl           why?
  delprop solve routes.dl -k 50%      the fewest deletions that remove half the answers
  delprop curve routes.dl             answers removed against deletions, for every k

`delprop COMMAND --help` lists a command's flags.
Exit status: 0 done, 1 a fault in the query or data, 2 a wrong call.)";

struct Flag : OptionText {
  std::string group;  ///< Its heading in the help. A flag without one is accepted, but not listed.
  std::function<bool(Invocation&, const std::string&)> set;

  std::string long_form() const { return (name.size() == 1 ? "-" : "--") + name; }
  /// "-o", "--output"
  std::vector<std::string> forms() const;
};

struct CommandEntry {
  std::string name;
  std::string operand;  ///< "FILE" for one query file, "PATH" for files and folders, or empty.
  std::string summary;
  std::vector<std::string> formats;
  std::string own_flags;  ///< Names, with spaces between.
  std::string required;   ///< One of those.
  std::string examples;

  std::vector<Flag> flags() const;
};

/// The entries are in the order of Command.
const std::vector<CommandEntry>& commands();

}  // namespace delprop
