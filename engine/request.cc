#include "engine/request.h"

#include <filesystem>

#include "analysis/document.h"
#include "base/address.h"
#include "base/spelling.h"
#include "data/load/preview.h"
#include "engine/schema.h"

namespace delprop {

Language language_of(const Request& request) {
  return request.language.value_or(folded(request.file.name).ends_with(".sql") ? Language::Sql
                                                                               : Language::Datalog);
}

std::string data_folder_of(const Request& request) {
  if (!request.data_folder.empty()) return request.data_folder;
  // The name is preferred where it leads to the file, so that messages keep the user's short paths.
  const QueryFile& source = request.file;
  std::error_code error;
  const bool name_is_path =
      !source.path.empty() && std::filesystem::absolute(source.name, error) == source.path;
  return std::filesystem::path(name_is_path ? source.name : source.path).parent_path();
}

std::vector<std::string> linked_files(const Request& request) {
  Document document(request.file.text, language_of(request));
  std::vector<std::string> files{request.database};
  if (document.language() == Language::Sql && !is_address(request.database)) {
    try {
      const OpenDatabase open = supply_schema(document,
                                              {.location = request.database,
                                               .folder = data_folder_of(request),
                                               .inputs = request.question.inputs},
                                              {});
      for (const auto& [asked, table] : document.schema().tables) {
        if (!table) continue;
        for (const std::filesystem::path& file : open.connection->files(table->name)) files.push_back(file);
      }
    } catch (const Fault&) {  // NOLINT(bugprone-empty-catch): the job itself reports it.
    }
  }
  for (const QueryEntry& entry : document.queries()) {
    if (const Setting* named = last_setting(entry.settings, "database");
        named != nullptr && !is_address(named->value))
      files.push_back(std::filesystem::path(data_folder_of(request)) / named->value);
  }
  for (const Relation& relation : document.relations()) {
    for (const Preview& preview : preview_inputs(relation, data_folder_of(request), 0, request.database)) {
      if (preview.exists) files.push_back(preview.file);
    }
  }
  return files;
}

}  // namespace delprop
