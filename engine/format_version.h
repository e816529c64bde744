#pragma once

namespace delprop {

/// The "format_version" of every JSON result. Adding a field does not raise it.
inline constexpr unsigned kFormatVersion = 1;

}  // namespace delprop
