// The man page and the shells' completions, which the build writes from the table of commands.
#pragma once

#include <string>
#include <string_view>

namespace delprop {

/// The hidden command with which the build gets each text: `delprop internal-manual FORM`.
inline constexpr std::string_view kManualSubcommand = "internal-manual";

/// The completion script if `form` is "bash", "fish" or "zsh", and otherwise the man page.
std::string manual(std::string_view form);

}  // namespace delprop
