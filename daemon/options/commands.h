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
  std::function<bool(Invocation&, const std::string&)> set;  ///< Stores a value; false if it is malformed.

  std::string long_form() const { return (name.size() == 1 ? "-" : "--") + name; }
  /// The flag's spellings, such as "-o" and "--output".
  std::vector<std::string> forms() const;
};

struct CommandEntry {
  std::string name;
  std::string operand;  ///< "FILE" for one query file, "PATH" for files and folders, or empty.
  std::string summary;
  /// What --format accepts. It is empty for a command that reports no result.
  std::vector<std::string> formats;
  /// The names of the flags that are particular to this command, separated by spaces.
  std::string own_flags;
  std::string required;  ///< The name of the flag that must be given, if there is one.
  std::string examples;

  /// The command's own flags, followed by the shared ones if it has formats.
  std::vector<Flag> flags() const;
};

/// The table of commands, in the order of enum Command.
const std::vector<CommandEntry>& commands();

}  // namespace delprop
