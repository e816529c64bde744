#include "daemon/options/invocation.h"

#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <charconv>
#include <cmath>
#include <functional>
#include <map>

#include "base/escape.h"
#include "daemon/options/help.h"
#include "daemon/report/layout.h"
#include "solver/solver.h"

namespace delprop {
namespace {

template <typename Number>
std::optional<Number> parse_number(const std::string& text) {
  Number number{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc() || end != text.data() + text.size() || !(number >= 0) || std::isinf(number))
    return std::nullopt;
  return number;
}

template <typename Value>
Value valid(std::optional<Value> parsed, std::string_view flag, const std::string& text,
            std::string_view wanted) {
  if (!parsed) throw CLI::ValidationError(fmt::format("{} takes {}, not \"{}\"", flag, wanted, text));
  return std::move(*parsed);
}

class Parser {
 public:
  Parser() {
    app_.footer(std::string(kProgramExamples));
    app_.set_version_flag("--version", "delprop " DELPROP_VERSION, "Print the version");
    app_.set_help_flag("-h,--help", "Print this help");
    app_.get_formatter()->column_width(26);
    app_.get_formatter()->label("SUBCOMMAND", "COMMAND");
    app_.get_formatter()->label("REQUIRED", "(required)");
    app_.require_subcommand(0, 1);
    add_file_commands();
    add_solving_commands();
    add_other_commands();
  }

  std::variant<Invocation, EarlyExit> parse(int argc, char** argv) {
    try {
      if (argc < 2) return EarlyExit{kStatusWrongCall, app_.help()};
      if (argv[1][0] != '-') require_command(argv[1]);
      app_.parse(argc, argv);
      if (app_.get_subcommands().empty()) throw CLI::ValidationError("a command is needed");
      complete();
      return call_;
    } catch (const CLI::CallForHelp&) {
      return EarlyExit{kStatusDone, app_.help()};
    } catch (const CLI::CallForVersion& version) {
      return EarlyExit{kStatusDone, std::string(version.what()) + '\n'};
    } catch (const CLI::ParseError& error) {
      const std::string command =
          app_.get_subcommands().empty() ? "" : app_.get_subcommands().front()->get_name() + " ";
      return EarlyExit{kStatusWrongCall, fmt::format("delprop: error: {}\nSee `delprop {}--help`.\n",
                                                     escape_terminal(error.what()), command)};
    }
  }

 private:
  void add_file_commands() {
    begin(Command::Check, kCheckHelp);
    command_->add_option("PATH", call_.paths, "Query files, or folders to search; - is standard input")
        ->required()
        ->type_name("");
    repeatable("--deny", "VERDICT", "Fail if a query is np-hard, unknown or unsupported",
               [this](const std::string& text) {
                 call_.denied.push_back(valid(text == "ptime" ? std::nullopt : parse_verdict(text), "--deny",
                                              text, "np-hard, unknown or unsupported"));
               });
    add_job_flags({"text", "json", "github", "sarif"}, false);

    begin_with_file(Command::Explain, kExplainHelp);
    add_job_flags({"text", "json", "svg", "dot"}, false);
  }

  void add_solving_commands() {
    begin_with_file(Command::Solve, kSolveHelp);
    add_goal_flags("The answers to remove: a number, a percentage, or all",
                   "Instead of -k: remove the most answers for this cost");
    text("--write-remaining", "DIR", "Write copies of the inputs without the deleted rows",
         call_.remaining_folder);
    add_job_flags({"text", "json", "csv", "sql"}, true);

    begin_with_file(Command::Curve, kCurveHelp);
    add_goal_flags("Mark this many answers on the plot", "Mark this cost on the plot");
    add_job_flags({"text", "json", "csv", "svg"}, true);
  }

  void add_other_commands() {
    begin_with_file(Command::Verify, kVerifyHelp);
    text("--deletions", "FILE", "A result saved by solve --format json", call_.saved_result)->required();
    add_job_flags({"text", "json"}, false);

    begin_with_file(Command::Witness, kWitnessHelp);
    text("--graph", "FILE", "Edges: two columns, no header (default: a small graph)", call_.graph);
    text("--out", "DIR", "Where to write query.dl and its data", call_.witness_folder)->required();
    add_job_flags({"text", "json"}, false);

    begin(Command::Fmt, kFmtHelp);
    command_->add_option("PATH", call_.paths, "Query files, or folders to search; - is standard input")
        ->required()
        ->type_name("");
    command_->add_flag("--check", call_.check_only, "Change nothing; fail if a file is not formatted");

    begin(Command::Serve, kServeHelp);
    auto* stdio = command_->add_flag("--stdio")->description(
        "Serve one editor on standard input and output (the default)");
    text("--listen", "SOCKET", "Serve many editors on a Unix socket", call_.serve.socket)->excludes(stdio);
    single("--clientProcessId", "PID", "End when this process does", [this](const std::string& text) {
      call_.serve.client_process = valid(parse_number<int>(text), "--clientProcessId", text, "a process id");
    });
    add_data_folder_flag();
    add_limit_flags("Options");
  }

  void begin(Command command, const CommandHelp& help) {
    command_ = app_.add_subcommand(std::string(help.name), std::string(help.summary));
    command_->group("Commands")->footer(std::string(help.examples));
    command_->set_version_flag("--version", "delprop " DELPROP_VERSION)->group("");
    command_->callback([this, command] { call_.command = command; });
  }

  void begin_with_file(Command command, const CommandHelp& help) {
    begin(command, help);
    single("FILE", "", "A query file; - is standard input",
           [this](const std::string& path) { call_.paths = {path}; })
        ->multi_option_policy(CLI::MultiOptionPolicy::Throw)
        ->required();
  }

  void add_goal_flags(const std::string& k_help, const std::string& budget_help) {
    single("-k", "N|P%|all", k_help, [this](const std::string& text) {
      valid(parse_k(text), "-k", text, "a whole number, a percentage up to 100%, or all");
      call_.k = text;
    });
    single("--budget", "COST", budget_help, [this](const std::string& text) {
      valid(parse_budget(text), "--budget", text, "a cost such as 10 or 12.5");
      call_.budget = text;
    });
    single("--show", "N|all", "How long a list may be in text (default: 10)",
           [this](const std::string& text) {
             call_.shown = text == "all"
                               ? SIZE_MAX
                               : valid(parse_number<std::size_t>(text), "--show", text, "a number or all");
           });
  }

  /// A command that does not search accepts the flags of the search, so that one set of flags serves all.
  void add_job_flags(const std::vector<std::string>& formats, bool searches) {
    text("--query", "NAME", "The query, if the file has several", call_.request.query);
    add_data_folder_flag();
    repeatable("--protect", "RELATION", "Never delete from this relation",
               [this](const std::string& name) { call_.request.protect.push_back(name); });
    const std::string group = searches ? "Search" : "";
    const std::string methods = "auto, exact, primal-dual, greedy or ilp";
    single("--method", "METHOD", methods + " (default: auto)", [this, methods](const std::string& text) {
      call_.request.search.method = valid(parse_method(text), "--method", text, methods);
    })->group(group);
    add_limit_flags(group);
    command_->add_flag("--progress", call_.progress, "Report progress even if standard error is no terminal")
        ->group(group);

    formats_[command_] = formats;
    single("--format", "FORMAT", joined(formats, ", ") + " (default: by --output, else text)",
           [this, formats](const std::string& text) {
             call_.format = valid(std::ranges::count(formats, text) > 0 ? parse_format(text) : std::nullopt,
                                  "--format", text, "one of " + joined(formats, ", "));
           })
        ->group("Output");
    text("-o,--output", "FILE", "Write the result to this file, whole or not at all", call_.output)
        ->group("Output");
    single("--color", "WHEN", "auto, always or never", [this](const std::string& text) {
      const bool known = text == "auto" || text == "always" || text == "never";
      call_.colour =
          valid(known ? std::optional(text) : std::nullopt, "--color", text, "auto, always or never");
    })->group("Output");
  }

  void add_data_folder_flag() {
    text("-F,--fact-dir", "DIR", "Where paths to data start (default: the query's folder)",
         call_.request.data_folder);
  }

  void add_limit_flags(const std::string& group) {
    single("--time-limit", "SECONDS", "For a hard query (default: 10 with auto, else none)",
           [this](const std::string& text) {
             call_.request.search.time_limit =
                 valid(parse_number<double>(text), "--time-limit", text, "a number of seconds");
           })
        ->group(group);
    single("--memory-limit", "SIZE", "Such as 512M or 4G (default: most of the machine's)",
           [this](const std::string& text) {
             call_.request.search.memory_limit =
                 valid(parse_size(text), "--memory-limit", text, "a size such as 512M or 4G");
           })
        ->group(group);
  }

  using Reader = std::function<void(const std::string&)>;

  CLI::Option* repeatable(const std::string& name, const std::string& type, const std::string& help,
                          const Reader& read) {
    const auto read_all = [read](const std::vector<std::string>& texts) {
      std::ranges::for_each(texts, read);
      return true;
    };
    return command_->add_option(name, read_all, help)
        ->type_name(type)
        ->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
  }

  CLI::Option* single(const std::string& name, const std::string& type, const std::string& help,
                      const Reader& read) {
    return repeatable(name, type, help, read)->multi_option_policy(CLI::MultiOptionPolicy::TakeLast);
  }

  /// An empty value is most often a shell variable that was never set.
  CLI::Option* text(const std::string& name, const std::string& type, const std::string& help,
                    std::string& target) {
    return single(name, type, help, [&target, name, type](const std::string& text) {
      target = valid(text.empty() ? std::nullopt : std::optional(text), name.substr(name.find("--")), text,
                     "a " + type);
    });
  }

  void require_command(const std::string& word) {
    std::vector<std::string> names;
    for (const CLI::App* command : app_.get_subcommands({})) names.push_back(command->get_name());
    if (std::ranges::count(names, word) > 0) return;
    throw CLI::ValidationError(
        fmt::format("\"{}\" is not a command; use one of {}", word, joined(names, ", ")));
  }

  /// Settles what depends on several flags.
  void complete() {
    if (!call_.k.empty() && !call_.budget.empty())
      throw CLI::ValidationError("give -k or --budget, not both");
    if (call_.command == Command::Solve && call_.k.empty() && call_.budget.empty()) {
      throw CLI::ValidationError("say how many answers must go: -k 10, -k 50% or -k all; or give --budget");
    }
    if (std::ranges::count(call_.paths, "-") + (call_.saved_result == "-" ? 1 : 0) > 1) {
      throw CLI::ValidationError("only one file can come from standard input");
    }
    if (call_.output == "-") call_.output.clear();
    CLI::App* const command = app_.get_subcommands().front();
    for (const std::string& format : formats_[command]) {
      if (command->count("--format") == 0 && call_.output.ends_with("." + format))
        call_.format = *parse_format(format);
    }
    call_.serve.data_folder = call_.request.data_folder;
    call_.serve.time_limit = call_.request.search.time_limit;
    call_.serve.memory_limit = call_.request.search.memory_limit;
  }

  CLI::App app_{std::string(kProgramSummary), "delprop"};
  CLI::App* command_ = nullptr;  ///< The one being described.
  std::map<const CLI::App*, std::vector<std::string>> formats_;
  Invocation call_;
};

}  // namespace

std::variant<Invocation, EarlyExit> parse_invocation(int argc, char** argv) {
  return Parser().parse(argc, argv);
}

}  // namespace delprop
