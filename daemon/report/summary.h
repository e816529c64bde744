// Results in words, for the terminal, the editors and the JSON alike.
#pragma once

#include <string>

namespace delprop {

struct SolveResult;

/// "Deleting 3 tuples removes 12 of the 20 answers of Q (60%)."
std::string outcome_sentence(const SolveResult& result);
/// "Proven optimal.", or how far off the solution can be and what ended the search.
std::string quality_sentence(const SolveResult& result);

}  // namespace delprop
