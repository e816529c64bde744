// Results in words, for the terminal, the editors and the JSON alike. Nothing here is escaped.
#pragma once

#include <string>
#include <string_view>

#include "engine/result.h"

namespace delprop {

/// "Q is NP-hard"
std::string verdict_headline(std::string_view query, Verdict verdict);
/// "Deleting 3 tuples removes 12 of the 20 answers of Q (60%)."
std::string outcome_sentence(const SolveResult& result);
/// "Proven optimal: ...", or how far off the solution can be and what ended the search.
std::string quality_sentence(const SolveResult& result);
/// "The time limit ended the search; ...". Empty for Limit::None.
std::string_view limit_sentence(Limit limit);
/// "12 rows, 2 duplicates, header, comma-separated, UTF-8"
std::string input_phrase(const InputSummary& input);
/// "local search, 40%: cost 120, bound 117"
std::string progress_phrase(const Progress& progress);

}  // namespace delprop
