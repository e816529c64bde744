// Opens the database of a SQL document, and supplies the document with the schema of the tables that it
// reads.
#pragma once

#include <memory>
#include <string>

#include "analysis/document.h"
#include "data/connection.h"

namespace delprop {

/// A connection, and a snapshot that keeps the data as the schema describes it for as long as it is held.
struct OpenDatabase {
  std::shared_ptr<data::Connection> connection;
  std::shared_ptr<const data::Snapshot> snapshot;
};

struct SchemaRequest {
  std::string location;  ///< The database's path or address. If it is empty, the `folder` is the database.
  std::string folder;
  bool reads_rows = false;          ///< If false, a text file's types are guessed from its top.
  std::string query;                ///< The one query that matters. If it is empty, all do.
  std::string dialect;              ///< "sqlite" or "duckdb" for a folder. If it is empty, the query decides.
  std::vector<std::string> inputs;  ///< The value of each `--input`.
};

/// The request, with the `dialect` and the `inputs` that the comments give, where it has none of its own.
SchemaRequest with_file_comments(SchemaRequest request, const Document& document);

/// Opens the database, and gives the document the schema of each table and view that it reads. Throws Fault
/// or Stopped.
OpenDatabase supply_schema(Document& document, const SchemaRequest& request, const Control& control);

/// Has the document look up its tables again, after the connection's descriptions have changed.
void describe_tables(Document& document, data::Connection& connection, const Control& control);

}  // namespace delprop
