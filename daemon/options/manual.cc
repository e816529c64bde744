#include "daemon/options/manual.h"

#include <fmt/core.h>

#include <map>
#include <set>

#include "base/phrases.h"
#include "daemon/options/commands.h"
#include "daemon/report/layout.h"

namespace delprop {
namespace {

std::vector<Flag> listed_flags(const CommandEntry& command) {
  std::vector<Flag> flags = command.flags();
  std::erase_if(flags, [](const Flag& flag) { return flag.group.empty(); });
  return flags;
}

/// The text with a backslash before each of the `special` characters.
std::string backslashed(std::string_view text, std::string_view special) {
  std::string out;
  for (const char byte : text) {
    if (special.find(byte) != std::string_view::npos) out += '\\';
    out += byte;
  }
  return out;
}

std::string man_entry(const Flag& flag) {
  return fmt::format(".TP\n\\fB{}\\fR \\fI{}\\fR\n{}.{}\n", backslashed(joined(flag.forms(), ", "), "-"),
                     flag.value, backslashed(flag.help, "-"), flag.repeats ? " May be repeated." : "");
}

std::string man_page() {
  std::string own;
  std::map<std::string, std::string> shared;
  std::set<std::string> seen;
  for (const CommandEntry& command : commands()) {
    own += fmt::format(".SS {} {}\n{}.\n", command.name, command.operand, backslashed(command.summary, "-"));
    if (!command.formats.empty()) own += fmt::format("Formats: {}.\n", joined(command.formats, ", "));
    for (const Flag& flag : listed_flags(command)) {
      if (flag.group == "Options") {
        own += man_entry(flag);
      } else if (seen.insert(flag.name).second) {
        shared[flag.group] += man_entry(flag);
      }
    }
    own += fmt::format(".PP\n.EX\n{}\n.EE\n", backslashed(command.examples, "-"));
  }
  return fmt::format(R"(.TH DELPROP 1 "" "delprop {}" "User Commands"
.SH NAME
delprop \- find the fewest rows to delete so that a query loses k answers
.SH SYNOPSIS
\fBdelprop\fR \fICOMMAND\fR [\fIFILE\fR | \fIPATH\fR...] [\fIOPTION\fR...]
.SH DESCRIPTION
\fBdelprop\fR reads a query and its data, and finds the cheapest rows whose deletion removes at least
\fIk\fR of the answers. A tractable query is solved exactly. A hard one gets the best solution found in the
time limit, and a proven bound. Data is never changed.
.PP
A \fIFILE\fR or \fIPATH\fR of \fB\-\fR is standard input. A \fIPATH\fR may be a folder, which is searched.
Every command takes \fB\-\-help\fR and \fB\-\-version\fR.
.SH COMMANDS
{}.SH OPTIONS
These suit every command but \fBfmt\fR and \fBserve\fR.
.SS The question
{}.SS The search
{}.SS The output
{}.SH EXIT STATUS
0 when done. 1 for a fault in the query or the data, a denied verdict, a \fIk\fR that cannot be reached, a
result that does not verify, too little memory, or output that cannot be written. 2 for a wrong call. 130 if
interrupted before there was a result.
.SH FILES
Under the prefix of the installation, such as /usr, \fIshare/doc/delprop/docs\fR holds the manual, and
\fIshare/delprop/examples\fR queries with their data.
)",
                     DELPROP_VERSION, own, shared["Question"], shared["Search"], shared["Output"]);
}

std::string bash_completion() {
  std::string names;
  std::string values;
  std::string flags;
  for (const CommandEntry& command : commands()) {
    names += command.name + ' ';
    flags += fmt::format("    {}:*:-*) offer=(-W '--help", command.name);
    for (const Flag& flag : listed_flags(command)) {
      flags += ' ' + joined(flag.forms(), " ");
      if (flag.value.empty()) continue;
      const std::string offer = flag.value == "FILE"              ? "-f"
                                : flag.value == "DIR"             ? "-d"
                                : flag.value.starts_with("QUERY") ? R"x(-W "$(_delprop_queries)")x"
                                                                  : "-W '" + joined(flag.choices, " ") + "'";
      for (const std::string& form : flag.forms())
        values += fmt::format("    {}:{}:*) offer=({}) ;;\n", command.name, form, offer);
    }
    flags += "') ;;\n";
  }
  return fmt::format(R"x(_delprop_queries() {{
  local word
  for word in "${{COMP_WORDS[@]}}"; do
    [[ $word =~ \.(dl|cq|sql)$ ]] || continue
    "${{COMP_WORDS[0]}}" check "$word" --format json 2>/dev/null | sed -n 's/^ *{{"name": "\([[:alnum:]_.]*\)".*/\1/p'
  done
}}

_delprop() {{
  local word=${{COMP_WORDS[COMP_CWORD]}} offer
  case ${{COMP_WORDS[1]}}:${{COMP_WORDS[COMP_CWORD - 1]}}:$word in
{}{}    *) offer=(-o plusdirs -f -X '!*.@(dl|cq|sql)') ;;
  esac
  ((COMP_CWORD > 1)) || offer=(-W '{}--help --version')
  mapfile -t COMPREPLY < <(shopt -s extglob; compgen "${{offer[@]}}" -- "$word")
}}

complete -o filenames -F _delprop delprop
)x",
                     values, flags, names);
}

std::string fish_completion() {
  std::string out =
      "complete -c delprop -f -s h -l help -d 'Print help'\n"
      "complete -c delprop -f -n __fish_use_subcommand -l version -d 'Print the version'\n";
  for (const CommandEntry& command : commands()) {
    out += fmt::format("complete -c delprop -n __fish_use_subcommand -a {} -d '{}'\n", command.name,
                       backslashed(command.summary, "'"));
    const std::string lead =
        fmt::format("complete -c delprop -n '__fish_seen_subcommand_from {}'", command.name);
    for (const Flag& flag : listed_flags(command)) {
      const std::string value = flag.value.empty()     ? ""
                                : flag.value == "FILE" ? "-rF"
                                : flag.value == "DIR"  ? "-xa '(__fish_complete_directories)'"
                                                       : "-xa '" + joined(flag.choices, " ") + "'";
      out += fmt::format("{} -{} {}{} {} -d '{}'\n", lead, flag.name.size() == 1 ? 's' : 'l', flag.name,
                         flag.letter.empty() ? "" : " -s " + flag.letter, value, backslashed(flag.help, "'"));
    }
  }
  return out;
}

std::string zsh_completion() {
  std::string names;
  std::string cases;
  for (const CommandEntry& command : commands()) {
    names += fmt::format("  \"{}:{}\"\n", command.name, command.summary);
    cases += fmt::format("  {}) flags=(\n", command.name);
    if (!command.operand.empty())
      cases += fmt::format("    '{}:query file:_files -g \"*.(dl|cq|sql)\"'\n",
                           command.operand == "PATH" ? "*" : "");
    for (const Flag& flag : listed_flags(command)) {
      const std::string action = flag.value == "FILE"  ? "_files"
                                 : flag.value == "DIR" ? "_files -/"
                                                       : "(" + joined(flag.choices, " ") + ")";
      for (const std::string& form : flag.forms()) {
        cases += fmt::format("    \"{}{}[{}]{}\"\n", flag.repeats ? "*" : "", form,
                             backslashed(flag.help, "[]`\""),
                             flag.value.empty() ? "" : ":" + flag.value + ":" + action);
      }
    }
    cases += "  ) ;;\n";
  }
  return fmt::format(R"(#compdef delprop

local -a flags commands=(
{})
if (( CURRENT == 2 )); then
  _describe command commands
  compadd -- --help --version
  return
fi
case $words[2] in
{}esac
shift words
(( CURRENT-- ))
_arguments $flags '--help[Print help]'
)",
                     names, cases);
}

}  // namespace

std::string manual(std::string_view form) {
  if (form == "bash") return bash_completion();
  if (form == "fish") return fish_completion();
  return form == "zsh" ? zsh_completion() : man_page();
}

}  // namespace delprop
