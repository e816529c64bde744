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
  std::string
      value;  ///< Such as "SECONDS", or empty for a switch. FILE, DIR and QUERY are completed as such.
  std::string help;
  std::string wanted;                ///< What a value must be, unless it is one of `choices` or any text.
  std::vector<std::string> choices;  ///< Values to offer.
  bool repeats = false;
  std::string letter;  ///< The short flag, if there is one beside the long one.

  /// "a number of seconds", or "auto, always or never".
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
  /// What a comment's value is a list of, for completion. Any other value is taken whole.
  enum class Items { None, Relations, Costs, Queries };

  OptionId id;
  OptionText text;  ///< Without `help`, it is no flag.
  /// A sentence for completion and hover. Without one, it is no `delprop:` comment.
  std::string_view meaning;
  Items items = Items::None;
  bool shapes_question =
      false;  ///< It changes what a deletion costs or removes, so a saved result records it.

  bool is_flag() const { return !text.help.empty(); }
  bool is_comment() const { return !meaning.empty(); }
  /// Whether the value must be one of the choices.
  bool is_choice() const { return text.wanted.empty() && !text.choices.empty(); }
};

const std::vector<RequestOption>& request_options();
/// Null unless a flag has that name.
const RequestOption* find_option(std::string_view name);
/// Null unless a `delprop:` comment can have that name.
const RequestOption* find_setting(std::string_view name);
/// The names of the options that shape the question.
std::vector<std::string> question_options();

}  // namespace delprop
