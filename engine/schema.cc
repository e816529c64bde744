#include "engine/schema.h"

#include "data/link/open.h"

namespace delprop {

OpenDatabase supply_schema(Document& document, const std::string& location, const std::string& folder,
                           bool reads_rows, const Control& control) {
  document.set_schema({});
  const std::string where = !location.empty() ? location : folder.empty() ? "." : folder;
  const auto connection = data::open_database(where, {}, control, {document.wanted_tables(), reads_rows});
  OpenDatabase open{connection, std::make_shared<const data::Snapshot>(connection, control)};
  Schema schema{.dialect = connection->dialect(),
                .source = connection->name(),
                .names = connection->table_names(control),
                .functions = connection->functions(control)};
  for (document.set_schema(schema); !document.wanted_tables().empty(); document.set_schema(schema)) {
    for (const TableName& name : document.wanted_tables())
      schema.tables[name] = connection->describe(name, control);
  }
  return open;
}

}  // namespace delprop
