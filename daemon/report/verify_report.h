#pragma once

#include <iosfwd>
#include <string>
#include <vector>

#include "daemon/report/text.h"

namespace delprop {

struct VerifyResult;

/// A sentence for each way in which the saved result does not hold. Of the tuples that are absent or
/// protected, only the first few are named.
std::vector<std::string> verify_problems(const VerifyResult& result);

void write_verify_text(std::ostream& out, const VerifyResult& result, const TextStyle& style);
void write_verify_json(std::ostream& out, const VerifyResult& result);

}  // namespace delprop
