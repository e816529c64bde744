// What a job is asked: one value, from the flags or the argument of an LSP command down to the solver.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "analysis/model/question.h"
#include "analysis/model/schema.h"
#include "engine/query_file.h"
#include "solver/core/request.h"

namespace delprop {

/// The texts that each option was given, by its name.
using GivenOptions = std::map<std::string, std::vector<std::string>>;

struct Request {
  QueryFile file;
  std::string query;                 ///< The query's name, which may be empty if the file has only one.
  std::string data_folder;           ///< If empty, the query file's folder, or else the working folder.
  std::string database;              ///< The path or address as given, so it may hold a password.
  std::optional<Language> language;  ///< If empty, the file's name tells.
  std::string dialect;               ///< As in SchemaRequest.
  Question question;
  std::vector<std::string> protected_rows;  ///< Rows never to delete, such as `route("A", null)`.
  std::optional<Goal> k;                    ///< At most one of `k` and `budget` is set.
  std::optional<Goal> budget;
  SearchOptions search;
  bool checks = true;                ///< The database is to check the result of a query in SQL.
  std::vector<std::string> columns;  ///< Other columns to give of each deleted row, or "all".
  /// The options that were given. One that is here, even without a text, overrides the comments of its name.
  GivenOptions given;
};

/// The request cannot be carried out whatever the data is.
class WrongRequest : public Fault {
 public:
  using Fault::Fault;
};

Language language_of(const Request& request);

/// The folder that the relative paths of the request's data start from.
std::string data_folder_of(const Request& request);

/// Every data file that the query file links, for any of its queries. No output may replace one.
std::vector<std::string> linked_files(const Request& request);

}  // namespace delprop
