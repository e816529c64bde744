#include "data/export/export.h"

#include <fmt/core.h>

#include <algorithm>
#include <deque>
#include <map>

#include "data/export/rereading.h"

namespace delprop {
namespace {

namespace fs = std::filesystem;
using Copies = std::map<fs::path, std::vector<const data::DeletedRows*>>;

/// The copy's path within the output folder. A file under the data folder keeps its relative path, so that
/// `-F` can point at the copies.
fs::path name_of_copy(const data::Link& link) {
  const fs::path name = fs::path(link.options.filename.value_or("")).lexically_normal();
  return name.empty() || name.is_absolute() || *name.begin() == ".." ? link.file.filename() : name;
}

void refuse_to_replace_input(const fs::path& target, const data::Provenance& provenance,
                             const std::vector<std::string>& spared) {
  const data::FileStamp stamp = data::FileStamp::of(target);
  const bool is_input = std::ranges::any_of(
      provenance.stamps, [&](const auto& input) { return stamp.is_same_file(input.second); });
  const auto is_target = [&](const fs::path& file) { return stamp.is_same_file(data::FileStamp::of(file)); };
  if (is_input || is_target(provenance.query_file) || std::ranges::any_of(spared, is_target)) {
    throw Fault(fmt::format(
        "refusing to overwrite the input {}; choose another folder for the remaining rows", target.string()));
  }
}

/// Maps the path of each copy to the inputs that read its original. Throws Fault if a copy cannot be made.
Copies plan_copies(const std::vector<data::DeletedRows>& deleted, const fs::path& folder,
                   const data::Provenance& provenance, const std::vector<std::string>& spared) {
  Copies copies;
  for (const data::DeletedRows& rows : deleted) {
    if (rows.link->file.empty()) {
      throw Fault(rows.link->name +
                  " is a server, which cannot be copied; export the deletions with --format sql");
    }
    const fs::path target = (folder / name_of_copy(*rows.link)).lexically_normal();
    auto& readers = copies[target];
    if (readers.empty()) {
      refuse_to_replace_input(target, provenance, spared);
      for (const data::DeletedRows& other : deleted) {
        if (other.link->stamp.is_same_file(rows.link->stamp)) readers.push_back(&other);
      }
    } else if (!readers[0]->link->stamp.is_same_file(rows.link->stamp)) {
      throw Fault(fmt::format("{} and {} would both be copied to {}; rename one", readers[0]->link->name,
                              rows.link->name, target.string()));
    }
  }
  return copies;
}

}  // namespace

Remaining write_remaining(const Database& database, const std::vector<RelationDeletions>& deletions,
                          const fs::path& folder, const Control& control,
                          const std::vector<std::string>& spared) {
  Remaining remaining;
  const auto deleted = data::find_deleted_rows(database, deletions, remaining.notices, control);
  std::deque<OutputFile> drafts;
  const Copies copies = plan_copies(deleted, folder, database.provenance(), spared);
  for (const auto& [target, readers] : copies) {
    control.report({.stage = "writing " + target.string()});
    std::error_code error;
    if (target.has_parent_path()) fs::create_directories(target.parent_path(), error);
    if (error)
      throw Fault(fmt::format("cannot create {}: {}", target.parent_path().string(), error.message()));
    std::vector<data::RowDeletion> lost;
    for (const data::DeletedRows* rows : readers) {
      if (!rows->lines.empty()) lost.push_back({rows->link->source.get(), rows->lines});
    }
    data::Source& source = *readers[0]->link->source;
    remaining.files.push_back({target, source.copy_without(lost, drafts.emplace_back(target), control)});
  }
  data::require_fresh(database);
  for (OutputFile& draft : drafts) draft.commit();
  for (const auto& [target, readers] : copies)
    data::warn_if_misread(readers, target, remaining.notices, control);
  return remaining;
}

std::vector<Notice> check_deletions(const Database& database, const std::vector<RelationDeletions>& deletions,
                                    const Control& control) {
  std::vector<Notice> notices;
  data::find_deleted_rows(database, deletions, notices, control);
  std::erase_if(notices, [](const Notice& notice) { return notice.code == "inline-facts"; });
  return notices;
}

}  // namespace delprop
