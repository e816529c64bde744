// The one table of what a request can be told. The flags, the `delprop:` comments, the fields of LSP
// commands, the question in a saved result, the help, the man page and the completions all come from it.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace delprop {

/// What the help, the man page and the completions say of a flag.
struct OptionText {
  std::string name;  ///< "time-limit" is the flag --time-limit, and the field timeLimit.
  /// The placeholder for the value, such as "SECONDS"; empty for a switch. The completions offer files,
  /// folders and queries for FILE, DIR and QUERY.
  std::string value;
  std::string help;
  std::string wanted;                ///< What a value must be, unless it is one of `choices` or any text.
  std::vector<std::string> choices;  ///< The values that completion offers.
  bool repeats = false;              ///< The flag may be given several times.
  std::string letter;                ///< The short flag, if there is one beside the long one.

  /// What the value must be, for an error message: "a number of seconds", or "auto, always or never".
  std::string wanted_phrase() const;
};

enum class OptionId {
  Query,
  FactDir,
  K,
  Budget,
  Database,
  Language,
  Dialect,
  Input,
  Only,
  Protect,
  ProtectRow,
  Cost,
  Lose,
  Keep,
  Spare,
  Columns,
  NoCheck,
  Seed,
  Disable,
  Method,
  TimeLimit,
  MemoryLimit,
  Name,
  Allow,
};

struct RequestOption {
  /// What the value lists, with commas between, in a `delprop:` comment. With None the value is not split.
  enum class Items { None, Relations, Costs, Queries };

  OptionId id;
  OptionText text;  ///< Its `help` is empty if the option is not a flag.
  /// A sentence for completion and hover. Empty if the option cannot be set in a `delprop:` comment.
  std::string_view meaning;
  Items items = Items::None;
  /// The option changes what a deletion costs or removes, so a saved result records it.
  bool shapes_question = false;

  bool is_flag() const { return !text.help.empty(); }
  bool is_comment() const { return !meaning.empty(); }
  /// Whether the value must be one of the choices.
  bool is_choice() const { return text.wanted.empty() && !text.choices.empty(); }
};

const std::vector<RequestOption>& request_options();
/// The option whose flag has this name, or null.
const RequestOption* find_option(std::string_view name);
/// The option that a `delprop:` comment sets by this name, or null.
const RequestOption* find_setting(std::string_view name);
/// The names of the options that shape the question.
std::vector<std::string> question_options();

}  // namespace delprop
