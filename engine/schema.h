// Handing a SQL document what it wants to know of its database.
#pragma once

#include <string>

#include "analysis/document.h"
#include "data/connection.h"

namespace delprop {

/// The state of the data that the schema describes lasts while this does.
struct OpenDatabase {
  std::shared_ptr<data::Connection> connection;
  std::shared_ptr<const data::Snapshot> snapshot;
};

/// Opens the database at `location`, or else the `folder`, and gives the document the schema of each table
/// and view that it reads. Unless `reads_rows`, a text file's types are guessed from its top. Throws Fault or
/// Stopped.
OpenDatabase supply_schema(Document& document, const std::string& location, const std::string& folder,
                           bool reads_rows, const Control& control);

}  // namespace delprop
