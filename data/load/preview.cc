#include "data/load/preview.h"

#include <algorithm>

#include "data/link/link.h"

namespace delprop {
namespace {

void add_warning(Preview& preview, const char* code, const Fault& fault) {
  Place place = fault.place();
  place.span = place.span.value_or(preview.span);
  preview.notices.push_back({Severity::Warning, code, fault.what(), std::move(place)});
}

Preview preview_input(const Relation& relation, const Input& input, data::Connections& connections,
                      std::size_t max_rows) {
  Preview preview{.span = input.span};
  data::Link link;
  try {
    link = data::locate(relation, input, connections.data_folder());
    if (relation.columns.empty() && !relation.declared && link.options.columns) {
      link.columns.resize(link.options.columns->size());
    }
    // Looking at a query never connects to a server that it names.
    preview.exists = link.options.filename && link.file.empty();
    if (!preview.exists) data::inspect(link, {}, connections, {});
  } catch (const data::LinkFault& fault) {
    add_warning(preview, fault.code(), fault);
  } catch (const Fault& fault) {
    add_warning(preview, "unreadable-data", fault);
  }
  try {
    if (link.source) preview.rows = link.source->first_rows(max_rows, {});
  } catch (const Fault& fault) {
    add_warning(preview, "unreadable-data", fault);
  }
  preview.source = link.name;
  preview.file = link.file;
  preview.exists = preview.exists || link.source || link.stamp.exists();
  preview.bytes = link.stamp.size;
  preview.watched = link.candidates;
  if (link.source && link.is_table()) {
    if (!link.file.empty() && std::ranges::count(preview.watched, link.file) == 0)
      preview.watched.push_back(link.file);
    preview.schema = link.source->schema();
  }
  preview.header = link.header;
  for (const data::ScanField& field : link.fields) preview.columns.push_back(field.cell);
  for (Notice& notice : link.notices) {
    notice.severity = Severity::Information;
    preview.notices.push_back(std::move(notice));
  }
  return preview;
}

}  // namespace

std::vector<Preview> preview_inputs(const Relation& relation, const std::filesystem::path& data_folder,
                                    std::size_t max_rows, const std::string& database) {
  data::Connections connections(data_folder, database, nullptr);
  std::vector<Preview> previews;
  for (const Input& input : data::inputs_of(relation)) {
    previews.push_back(preview_input(relation, input, connections, max_rows));
  }
  return previews;
}

}  // namespace delprop
