// What `check` found, for people, scripts, GitHub's annotations and code scanners.
#pragma once

#include <iosfwd>
#include <vector>

#include "engine/check.h"

namespace delprop {

/// The last line of a check: "3 queries in 1 file: 2 ptime, 1 np-hard; 1 error."
std::string check_summary(const std::vector<CheckedFile>& files);

void write_check_json(std::ostream& out, const std::vector<CheckedFile>& files);
void write_check_github(std::ostream& out, const std::vector<CheckedFile>& files);
void write_check_sarif(std::ostream& out, const std::vector<CheckedFile>& files, std::string_view version);

}  // namespace delprop
