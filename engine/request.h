// What a job is asked to work on, and the words for it that flags and LSP commands share.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/classify/classify.h"
#include "engine/query_file.h"
#include "solver/core/request.h"

namespace delprop {

struct JobRequest {
  Source source;
  std::string query;        ///< May be empty if the file has one query.
  std::string data_folder;  ///< If empty, the query file's folder, else the working folder.
  std::vector<std::string> protect;
  SearchOptions search;
};

/// Where the paths of the request's data start.
std::string data_folder_of(const JobRequest& request);

std::optional<Verdict> parse_verdict(std::string_view name);  ///< "np-hard"
std::optional<Method> parse_method(std::string_view name);    ///< "primal-dual"
/// Reads "512M", "1.5GiB" or "1000000" as bytes. The units are powers of 1024.
std::optional<std::uint64_t> parse_size(std::string_view text);

/// Every data file that the query file links, for any of its queries. No output may replace one.
std::vector<std::string> linked_files(const JobRequest& request);

}  // namespace delprop
