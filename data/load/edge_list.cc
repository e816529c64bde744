#include "data/load/edge_list.h"

#include "data/load/database.h"
#include "data/text/input_file.h"

namespace delprop {

EdgeList read_edge_list(const std::string& path, const Control& control) try {
  const data::InputFile must_be_readable(path, path);
  const Input input{.options = {{"filename", path}, {"headers", "false"}}};
  const Query query{.relations = {{.name = "an edge", .columns = {{}, {}}, .inputs = {input}}}};
  const Database database = Database::load(query, {}, control);
  const Table& table = database.table(0);
  EdgeList list{.notices = database.notices()};
  for (Notice& notice : list.notices) notice.place.span.reset();
  for (Row row = 0; row < table.size; ++row) {
    const auto& [left, right] =
        list.edges.emplace_back(database.text(table.columns[0][row]), database.text(table.columns[1][row]));
    if (left.empty() || right.empty()) {
      throw Fault("this edge lacks a vertex; complete the line, or remove it if it is a title",
                  {path, database.rows_of(0, {row}).rows.front().row});
    }
  }
  return list;
} catch (const Fault& fault) {
  // There is no .input here, for a span to point at.
  throw Fault(fault.what(), {path, fault.place().line});
}

}  // namespace delprop
