// A relation's name picks its default file or table, and a column's name picks its place in the header. So a
// rename also writes down whatever the old name chose: it must never change which data is read.
#include "analysis/editor/rename.h"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "analysis/editor/inputs.h"
#include "daemon/lsp/features/features.h"
#include "daemon/rpc/error.h"
#include "data/load/preview.h"

namespace delprop::lsp {
namespace {

[[noreturn]] void refuse_rename(const std::string& reason) {
  throw rpc::Error(rpc::ErrorCode::RequestFailed, reason);
}

/// Adds to a rename's edits the `.input` options that keep a relation reading the same file, table and
/// columns.
class InputPinner {
 public:
  InputPinner(const DocumentRequest& request, std::vector<TextEdit>& edits)
      : document_(request.document), folder_(request.workspace.data_folder(request.open)), edits_(edits) {}

  void rename_relation(const Relation& relation, const std::string& new_name) {
    const auto previews = preview_inputs(relation, folder_);
    for (std::size_t i = 0; i < previews.size(); ++i) {
      const auto option = [&](std::string_view key) {
        return relation.inputs.empty() ? nullptr : editor::find_option(relation.inputs[i], key);
      };
      if (option("IO") != nullptr && option("IO")->value == "sqlite") {
        if (option("name") == nullptr) pin(relation, i, new_name, "name", relation.name);
      } else if (previews[i].exists && option("filename") == nullptr) {
        pin(relation, i, new_name, "filename", previews[i].file.filename());
      }
    }
  }

  void rename_column(const Relation& relation, const std::string& old_name, const std::string& new_name) {
    Relation renamed = relation;
    for (Column& column : renamed.columns) {
      if (column.name == old_name) column.name = new_name;
    }
    const auto before = preview_inputs(relation, folder_);
    const auto after = preview_inputs(renamed, folder_);
    for (std::size_t i = 0; i < before.size(); ++i) {
      const bool same = before[i].columns == after[i].columns && before[i].header == after[i].header;
      if (same || before[i].columns.empty() || before[i].header.empty()) continue;
      std::string names;
      for (const std::size_t column : before[i].columns) {
        names += (names.empty() ? "" : ":") + before[i].header.at(column);
      }
      pin(relation, i, relation.name, "columns", names);
    }
  }

 private:
  /// Adds the option `key=value` to one of the relation's inputs. A relation with no `.input` gets one, under
  /// `name`.
  void pin(const Relation& relation, std::size_t input, const std::string& name, std::string_view key,
           const std::string& value) {
    if (relation.inputs.empty()) {
      const std::string line = fmt::format(".input {}({}={})", name, key, quote(value));
      edits_.insert(edits_.begin(), editor::insert_statement(document_, relation.span.begin, line));
    } else if (auto edit = editor::add_option(document_, relation.inputs[input], key, value)) {
      edits_.push_back(std::move(*edit));
    } else {
      refuse_rename(
          fmt::format("The new name would change the data that {0} reads. Give {0} an .input of its "
                      "own first.",
                      relation.name));
    }
  }

  const Document& document_;
  std::string folder_;
  std::vector<TextEdit>& edits_;
};

}  // namespace

Json prepare_rename(DocumentRequest& request) {
  const auto subject = editor::name_at(request.document, request.offset());
  if (!subject) return nullptr;
  if (const auto refusal = editor::rename_refusal(request.document, *subject); !refusal.empty()) {
    refuse_rename(refusal);
  }
  return {{"range", request.positions.range(subject->span())}, {"placeholder", subject->mention->text}};
}

Json rename(DocumentRequest& request) {
  const std::string new_name = request.params.at("newName");
  auto [edits, refusal] = editor::rename(request.document, request.offset(), new_name);
  if (!refusal.empty()) refuse_rename(refusal);
  if (edits.empty()) return nullptr;

  const auto subject = *editor::name_at(request.document, request.offset());
  const std::string& old_name = subject.mention->text;
  InputPinner pinner(request, edits);
  if (subject.kind() == editor::NameKind::Relation) {
    const Relation* relation = editor::find_relation(request.document, old_name);
    if (relation != nullptr) pinner.rename_relation(*relation, new_name);
  } else if (subject.kind() == editor::NameKind::Column && subject.statement->declaration() != nullptr) {
    for (const Name& name : subject.statement->declaration()->relations) {
      const Relation* relation = editor::find_relation(request.document, name.text);
      if (relation != nullptr) pinner.rename_column(*relation, old_name, new_name);
    }
  }
  return request.workspace_edit(edits);
}

}  // namespace delprop::lsp
