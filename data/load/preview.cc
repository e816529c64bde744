#include "data/load/preview.h"

#include <algorithm>

#include "data/link/link.h"
#include "data/sqlite/table.h"

namespace delprop {
namespace {

/// A view is a program, which may run for ever before its first row; so only a table's rows are shown.
std::vector<std::vector<std::string>> first_table_rows(const data::Link& link, std::size_t max_rows) {
  const Control control;
  data::SqliteTable table(link.file, link.source, link.sqlite_table(), control);
  std::vector<std::vector<std::string>> rows;
  while (!table.is_view() && rows.size() < max_rows && table.next()) {
    auto& row = rows.emplace_back();
    for (std::size_t column = 0; column < link.layout.width; ++column) {
      const SourceCell cell = table.cell(column);
      row.push_back(cell.kind == SourceCell::Kind::Null ? "NULL" : cell.text);
    }
  }
  return rows;
}

void add_warning(Preview& preview, const char* code, const Fault& fault) {
  Place place = fault.place();
  place.span = place.span.value_or(preview.span);
  preview.notices.push_back({Severity::Warning, code, fault.what(), std::move(place)});
}

Preview preview_input(const Relation& relation, const Input& input, const std::filesystem::path& data_folder,
                      std::size_t max_rows) {
  Preview preview{.span = input.span};
  data::Link link;
  try {
    link = data::locate(relation, input, data_folder);
    if (relation.columns.empty() && !relation.declared && link.options.columns) {
      link.columns.resize(link.options.columns->size());
    }
    data::inspect(link, {}, {});
    if (link.options.is_sqlite) link.first_rows = first_table_rows(link, max_rows);
  } catch (const data::LinkFault& fault) {
    add_warning(preview, fault.code(), fault);
  } catch (const Fault& fault) {
    add_warning(preview, "unreadable-data", fault);
  }
  preview.source = link.source;
  preview.file = link.file;
  preview.exists = link.stamp.exists();
  preview.watched = link.candidates;
  preview.header = link.layout.header;
  preview.rows = std::move(link.first_rows);
  preview.rows.resize(std::min(preview.rows.size(), max_rows));
  for (const data::Field& field : link.fields) preview.columns.push_back(field.cell);
  for (Notice& notice : link.notices) {
    notice.severity = Severity::Information;
    preview.notices.push_back(std::move(notice));
  }
  return preview;
}

}  // namespace

std::vector<Preview> preview_inputs(const Relation& relation, const std::filesystem::path& data_folder,
                                    std::size_t max_rows) {
  std::vector<Preview> previews;
  for (const Input& input : data::inputs_of(relation)) {
    previews.push_back(preview_input(relation, input, data_folder, max_rows));
  }
  return previews;
}

}  // namespace delprop
