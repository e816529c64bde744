// The man page and the shells' completions, which the build writes from the table of commands.
#pragma once

#include <string>
#include <string_view>

namespace delprop {

/// The build runs the program with this argument, and then a form. It is not for users.
inline constexpr std::string_view kManualSubcommand = "internal-manual";

/// `form` is "bash", "fish" or "zsh"; any other gives the man page.
std::string manual(std::string_view form);

}  // namespace delprop
