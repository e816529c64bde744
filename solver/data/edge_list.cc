#include "solver/data/edge_list.h"

#include "solver/data/database.h"
#include "solver/data/text/input_file.h"

namespace delprop {

std::vector<std::pair<std::string, std::string>> read_edge_list(const std::string& path,
                                                                const Control& control) try {
  const data::InputFile must_be_readable(path, path);
  const Input input{.options = {{"filename", path}, {"headers", "false"}}};
  const Query query{.relations = {{.name = "an edge", .columns = {{}, {}}, .inputs = {input}}}};
  const Database database = Database::load(query, {}, control);
  const Table& table = database.table(0);
  std::vector<std::pair<std::string, std::string>> edges;
  edges.reserve(table.size);
  for (Row row = 0; row < table.size; ++row) {
    edges.emplace_back(database.text(table.columns[0][row]), database.text(table.columns[1][row]));
  }
  return edges;
} catch (const Fault& fault) {
  // There is no .input here, for a span to point at.
  throw Fault(fault.what(), {path, fault.place().line});
}

}  // namespace delprop
