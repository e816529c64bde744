// Results in words, for the terminal, the editors and the JSON alike. Nothing here is escaped. A quoted
// comment is an example of what its function returns.
#pragma once

#include <string>
#include <string_view>

#include "engine/result.h"

namespace delprop {

/// "Q is NP-hard"
std::string verdict_headline(std::string_view query, Verdict verdict);
/// "12 answers", "1,164.50"
std::string amount_phrase(const Overview& result, const Count& units);
/// "12 of the 20 answers of Q (60%)", "1,164.25 of 2,328.60, the sum of Q (50%)"
std::string loss_phrase(const SideEffect& loss);
std::string loss_phrase(const Overview& result, const Count& removed);
/// "As a side effect it removes 2 of the 9 answers of P (22.2%)." Empty without side effects.
std::string side_effects_sentence(const std::vector<SideEffect>& effects);
/// "Deleting 3 tuples removes 12 of the 20 answers of Q (60%)."
std::string outcome_sentence(const SolveResult& result);
/// For a query in SQL, says which engine gave it its meaning, and whether that engine has checked the result.
std::string check_sentence(const Overview& result, const Count& removed);
/// "Proven optimal: ...", or else how far off the solution can be and what ended the search.
std::string quality_sentence(const SolveResult& result);
/// "The time limit ended the search." It is empty for Limit::None.
std::string_view limit_sentence(Limit limit);
/// "12 rows, 2 duplicates, header, comma-separated, UTF-8"
std::string input_phrase(const InputSummary& input);
/// "local search, 40%: cost 120, bound 117"
std::string progress_phrase(const Progress& progress);

}  // namespace delprop
