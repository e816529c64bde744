#pragma once

#include <iosfwd>
#include <string>
#include <vector>

#include "daemon/report/text.h"

namespace delprop {

struct VerifyResult;

/// Each way in which the saved result does not hold, as a sentence. Of many like faults, the first few.
std::vector<std::string> verify_problems(const VerifyResult& result);

void write_verify_text(std::ostream& out, const VerifyResult& result, const TextStyle& style);
void write_verify_json(std::ostream& out, const VerifyResult& result);

}  // namespace delprop
