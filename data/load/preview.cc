#include "data/load/preview.h"

#include "data/link/link.h"

namespace delprop {
namespace {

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
    data::inspect(link, {});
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
  preview.exists = link.stamp.exists();
  preview.watched = link.candidates;
  preview.header = link.header;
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
