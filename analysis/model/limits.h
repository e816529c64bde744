// How large a query file may be. docs/limits.md repeats these figures.
#pragma once

#include <cstddef>

namespace delprop {

inline constexpr std::size_t kMaxQueryFileBytes = std::size_t{32} << 20U;
inline constexpr std::size_t kMaxStatements = 2'000'000;
inline constexpr std::size_t kMaxBrokenStatements = 10'000;
inline constexpr std::size_t kMaxStatementTokens = 50'000;
/// The depth of brackets, of arithmetic and of components.
inline constexpr std::size_t kMaxNesting = 200;
inline constexpr std::size_t kMaxRuleAtoms = 256;
inline constexpr std::size_t kMaxRuleVariables = 1'000;
/// How many atoms and arguments the unfolding of views and `;` may add to one query, and to a whole file.
inline constexpr std::size_t kMaxUnfoldedQuery = 20'000;
inline constexpr std::size_t kMaxUnfoldedFile = 2'000'000;
/// How many diagnostics a file gets besides its verdicts. One more says that the rest are left out.
inline constexpr std::size_t kMaxDiagnostics = 1'000;

}  // namespace delprop
