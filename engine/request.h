// What a job is asked: one value, from the flags or the argument of an LSP command down to the solver.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "analysis/model/question.h"
#include "engine/query_file.h"
#include "solver/core/request.h"

namespace delprop {

/// The texts that each option was given, by its name.
using GivenOptions = std::map<std::string, std::vector<std::string>>;

struct Request {
  QueryFile file;
  std::string query;        ///< May be empty if the file has one query.
  std::string data_folder;  ///< If empty, the query file's folder, else the working folder.
  Question question;
  std::string k;  ///< As written. At most one of the two is set.
  std::string budget;
  SearchOptions search;
  GivenOptions given;
};

/// Where the paths of the request's data start.
std::string data_folder_of(const Request& request);

/// Every data file that the query file links, for any of its queries. No output may replace one.
std::vector<std::string> linked_files(const Request& request);

}  // namespace delprop
