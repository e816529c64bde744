#include "daemon/options/commands.h"

#include <algorithm>
#include <cstdint>

#include "daemon/report/layout.h"
#include "engine/explain.h"

namespace delprop {
namespace {

using Text = const std::string&;

struct CommandOption {
  OptionText text;
  bool (*set)(Invocation&, Text);  ///< Returns false if the value is malformed.
};

/// The setter of a switch, which takes no value.
template <bool Invocation::* field>
bool turn_on(Invocation& to, Text) {
  to.*field = true;
  return true;
}

/// The options that shape how a job is run and shown. Those that pose the question are in request_options().
const std::vector<CommandOption>& command_options() {
  static const std::vector<CommandOption> options{
      {{"deny",
        "VERDICT",
        "Fail if a query is np-hard, unknown or unsupported",
        "",
        {"np-hard", "unknown", "unsupported"},
        true},
       [](Invocation& to, Text text) {
         return text != "ptime" && store(to.denied.emplace_back(), parse_verdict(text));
       }},
      {{"show", "N|all", "How long a list may be in text (default: 10)", "a number or all", {"all"}},
       [](Invocation& to, Text text) {
         return store(to.shown, text == "all" ? SIZE_MAX : parse_number<std::size_t>(text));
       }},
      {{"write-remaining", "DIR", "Write copies of the inputs without the deleted rows"},
       [](Invocation& to, Text text) { return store(to.remaining_folder, text); }},
      {{"deletions", "FILE", "A result saved by solve --format json"},
       [](Invocation& to, Text text) { return store(to.saved_result, text); }},
      {{"graph", "FILE", "Edges: two columns, no header (default: a small graph)"},
       [](Invocation& to, Text text) { return store(to.graph, text); }},
      {{"out", "DIR", "Where to write query.dl and its data"},
       [](Invocation& to, Text text) { return store(to.witness_folder, text); }},
      {{"check", "", "Change nothing; fail if a file is not formatted"}, turn_on<&Invocation::check_only>},
      {{"stdio", "", "Serve one editor on standard input and output (the default)"},
       [](Invocation&, Text) { return true; }},
      {{"listen", "FILE", "Serve many editors on this Unix socket"},
       [](Invocation& to, Text text) { return store(to.socket, text); }},
      {{"clientProcessId", "PID", "End when this process does", "a process id"},
       [](Invocation& to, Text text) { return store(to.client_process, parse_number<int>(text)); }},
      {{"progress", "", "Report progress even if standard error is no terminal"},
       turn_on<&Invocation::progress>},
      {{"verbose", "", "Log each improvement of the cost or the bound, and the SQL sent"},
       turn_on<&Invocation::verbose>},
      {{"format", "FORMAT", "Of the result (default: by --output, else text)"},
       [](Invocation& to, Text text) { return store(to.format, parse_format(text)); }},
      {{.name = "output",
        .value = "FILE",
        .help = "Write the result to this file, whole or not at all",
        .letter = "o"},
       [](Invocation& to, Text text) { return store(to.output, text); }},
      {{"color",
        "WHEN",
        "auto (on a terminal, unless NO_COLOR is set), always or never",
        "",
        {"auto", "always", "never"}},
       [](Invocation& to, Text text) { return store(to.colour, text); }},
  };
  return options;
}

/// Appends the flags with these space-separated names, to be listed under the heading `group`.
void add_flags(std::vector<Flag>& flags, std::string_view names, const std::string& group) {
  for (const std::string& name : split_words(names)) {
    for (const auto& [text, set] : command_options()) {
      if (text.name == name) flags.push_back({text, group, set});
    }
    for (const RequestOption& option : request_options()) {
      const auto set = [name](Invocation& to, Text text) { return set_option(to.request, name, text); };
      if (option.is_flag() && option.text.name == name) flags.push_back({option.text, group, set});
    }
  }
}

}  // namespace

std::vector<std::string> Flag::forms() const {
  return letter.empty() ? std::vector{long_form()} : std::vector{"-" + letter, long_form()};
}

std::vector<Flag> CommandEntry::flags() const {
  std::vector<Flag> flags;
  add_flags(flags, own_flags, "Options");
  if (formats.empty()) return flags;
  add_flags(flags,
            "query language fact-dir database dialect input only protect protect-row cost lose keep spare",
            "Question");
  // A command that does not search accepts the flags of the search, so that one set of flags serves all.
  add_flags(flags, "method time-limit memory-limit seed disable progress verbose",
            name == "solve" || name == "curve" ? "Search" : "");
  add_flags(flags, "format output color", "Output");
  std::ranges::find(flags, "format", &Flag::name)->choices = formats;
  return flags;
}

const std::vector<CommandEntry>& commands() {
  static const std::vector<CommandEntry> entries{
      {"check",
       "PATH",
       "Give each query's verdict, and report faults",
       {"text", "json", "github", "sarif"},
       "deny",
       "",
       R"(Examples:
  delprop check routes.dl
  delprop check queries/ --deny np-hard --format github

A comment `// delprop: allow np-hard` above a query exempts it from --deny np-hard.)"},
      {"explain",
       "FILE",
       "Draw the recursion tree behind a verdict",
       {"text", "json", "svg", "dot"},
       "",
       "",
       R"(Examples:
  delprop explain routes.dl --query RoundTrip
  delprop explain routes.dl -o tree.svg
  echo 'Q(...) :- R(a), S(a, b), T(b).' | delprop explain -)"},
      {"solve",
       "FILE",
       "Find the deletions that remove k answers",
       {"text", "json", "csv", "sql"},
       "k budget show columns write-remaining no-check",
       "",
       R"(Examples:
  delprop solve routes.dl -k 50%
  delprop solve routes.dl --budget 20 --protect airport
  delprop solve revenue.sql --database shop.db --only customer -k 50%
  delprop solve routes.dl -k all --time-limit 60 -o result.json
  delprop solve routes.dl -k 1000 --format sql | sqlite3 copy.db

Ctrl-C ends the search with the best solution so far.)"},
      {"curve",
       "FILE",
       "Plot answers removed against cost",
       {"text", "json", "csv", "svg"},
       "k budget show",
       "",
       R"(Examples:
  delprop curve routes.dl
  delprop curve routes.dl -k 50% -o curve.svg
  delprop curve routes.dl --format csv)"},
      {"verify",
       "FILE",
       "Count again what a saved result removes",
       {"text", "json"},
       "deletions no-check",
       "deletions",
       R"(Example:
  delprop solve routes.dl -k 50% -o result.json
  delprop verify routes.dl --deletions result.json)"},
      {"witness",
       "FILE",
       "Encode a graph as data for an NP-hard query",
       {"text", "json"},
       "graph out",
       "out",
       R"(Example:
  delprop witness routes.dl --graph edges.tsv --out hard
  delprop solve hard/query.dl -k all)"},
      {"fmt", "PATH", "Format query files in place", {}, "check", "", R"(Examples:
  delprop fmt routes.dl
  delprop fmt --check queries/
  delprop fmt - < routes.dl)"},
      {"serve",
       "",
       "Run the language server",
       {},
       "stdio listen clientProcessId fact-dir time-limit memory-limit",
       "",
       R"(Examples:
  delprop serve --stdio
  delprop serve --listen "$XDG_RUNTIME_DIR/delprop.sock")"},
  };
  return entries;
}

}  // namespace delprop
