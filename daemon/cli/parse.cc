// Builds a CLI11 parser from the table of commands, and turns the arguments into an Invocation.
#include "daemon/cli/parse.h"

#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <span>

#include "base/address.h"
#include "base/escape.h"
#include "base/phrases.h"
#include "daemon/options/commands.h"

namespace delprop {
namespace {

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
    for (const CommandEntry& entry : commands()) add_command(entry);
    app_.get_subcommand("serve")->get_option("--listen")->excludes("--stdio");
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
      // CLI11 echoes a misplaced or misspelt argument, which may be an address with a password in it.
      std::string message = error.what();
      for (const std::string_view argument : std::span(argv, argc)) {
        const std::string_view value =
            argument.substr(argument.starts_with('-') ? argument.find('=') + 1 : 0);
        if (const auto at = message.find(value); at != std::string::npos)
          message.replace(at, value.size(), without_password(value));
      }
      return EarlyExit{kStatusWrongCall, fmt::format("delprop: error: {}\nSee `delprop {}--help`.\n",
                                                     escape_terminal(message), command)};
    }
  }

 private:
  void add_command(const CommandEntry& entry) {
    CLI::App& command = *app_.add_subcommand(entry.name, entry.summary);
    command.group("Commands")->footer(entry.examples);
    command.set_version_flag("--version", "delprop " DELPROP_VERSION)->group("");
    command.callback([this, &entry] { call_.command = static_cast<Command>(&entry - commands().data()); });
    if (!entry.operand.empty()) {
      const bool takes_one = entry.operand == "FILE";
      const auto read = [this](const std::vector<std::string>& paths) {
        call_.paths = paths;
        return !paths.empty();
      };
      command
          .add_option(entry.operand, read,
                      takes_one ? "A query file; - is standard input"
                                : "Query files, or folders to search; - is standard input")
          ->required()
          ->expected(1, takes_one ? 1 : -1)
          ->allow_extra_args(!takes_one);
    }
    for (const Flag& flag : entry.flags())
      add_flag(command, flag)->group(flag.group)->required(flag.name == entry.required);
  }

  CLI::Option* add_flag(CLI::App& command, const Flag& flag) {
    const std::string names = joined(flag.forms(), ",");
    if (flag.value.empty())
      return command.add_flag_callback(names, [this, flag] { flag.set(call_, ""); }, flag.help);
    const auto read = [this, flag](const std::vector<std::string>& texts) {
      for (const std::string& text : texts) {
        // If the flag has a `wanted` phrase, its choices are only suggestions.
        const bool allowed =
            flag.choices.empty() || !flag.wanted.empty() || std::ranges::count(flag.choices, text) > 0;
        if (allowed && flag.set(call_, text)) continue;
        throw CLI::ValidationError(
            fmt::format("{} takes {}, not \"{}\"", flag.long_form(), flag.wanted_phrase(), text));
      }
      return true;
    };
    const std::string help = flag.name == "format" ? flag.help + ": " + flag.wanted_phrase() : flag.help;
    return command.add_option(names, read, help)
        ->type_name(flag.value)
        ->multi_option_policy(flag.repeats ? CLI::MultiOptionPolicy::TakeAll
                                           : CLI::MultiOptionPolicy::TakeLast);
  }

  void require_command(const std::string& word) {
    std::vector<std::string> names;
    for (const CLI::App* command : app_.get_subcommands({})) names.push_back(command->get_name());
    if (std::ranges::count(names, word) > 0) return;
    throw CLI::ValidationError(
        fmt::format("\"{}\" is not a command; use one of {}", word, joined(names, ", ")));
  }

  /// Rejects flags that conflict, and takes the format from the extension of --output unless --format is
  /// given.
  void complete() {
    if (call_.request.k && call_.request.budget) throw CLI::ValidationError("give -k or --budget, not both");
    if (std::ranges::count(call_.paths, "-") + (call_.saved_result == "-" ? 1 : 0) > 1) {
      throw CLI::ValidationError("only one file can come from standard input");
    }
    if (std::ranges::any_of(call_.paths, [](const std::string& path) {
          return is_address(path) || without_password(path) != path;
        }))
      throw CLI::ValidationError("a server's address goes after --database");
    if (call_.output == "-") call_.output.clear();
    CLI::App* const command = app_.get_subcommands().front();
    for (const std::string& format : commands()[static_cast<std::size_t>(call_.command)].formats) {
      if (command->count("--format") == 0 && call_.output.ends_with("." + format))
        call_.format = *parse_format(format);
    }
  }

  CLI::App app_{std::string(kProgramSummary), "delprop"};
  Invocation call_;
};

}  // namespace

std::variant<Invocation, EarlyExit> parse_invocation(int argc, char** argv) {
  return Parser().parse(argc, argv);
}

}  // namespace delprop
