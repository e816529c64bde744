#include "analysis/editor/hover.h"

#include <fmt/core.h>

#include <nlohmann/json.hpp>
#include <ranges>

#include "analysis/editor/cursor.h"
#include "analysis/sql/completion.h"
#include "base/phrases.h"
#include "daemon/lsp/features/features.h"
#include "daemon/lsp/workspace/markup.h"
#include "daemon/report/summary.h"
#include "daemon/report/tree_text.h"
#include "data/load/preview.h"

namespace delprop::lsp {
namespace {

constexpr std::size_t kShownRows = 5;
constexpr std::size_t kMaxPreviewRows = 100;
constexpr std::size_t kShownInputs = 4;

/// Writes the text of a hover. It is a visitor, with a call operator for each kind of subject.
class HoverWriter {
 public:
  explicit HoverWriter(const DocumentRequest& request)
      : request_(request),
        folder_(request.workspace.data_folder(request.open)),
        markup_(request.workspace.client.markdown) {}

  /// The LSP Hover, with `range` as the text that it concerns.
  Json result(Range range) const { return {{"contents", markup_.content()}, {"range", range}}; }

  void operator()(const editor::QueryHover& hover) {
    const QueryEntry& entry = *hover.entry;
    if (entry.faulty) return list_errors(entry);
    const Classification& classification = entry.classification;
    markup_.heading(verdict_headline(entry.name, classification.verdict));
    markup_.paragraph(hover.comment);
    // An editor shows the hover below the warning, in little room, so a reason that the tree gives is left
    // out.
    const bool tree_says_it =
        entry.query && !classification.tree.failures.empty() &&
        classification.reason == "No step applies to " + atom_list(entry, classification.tree) + ".";
    if (!tree_says_it) markup_.paragraph(classification.reason);
    // Where no step could even be tried, the tree would only repeat the reason.
    if (!entry.query || (classification.tree.step == Step::Stuck && classification.tree.failures.empty()))
      return;
    markup_.code(tree_text(*entry.query, classification.tree, false), "text");
    explain_stuck_leaves(entry, classification.tree);
  }

  void operator()(const editor::RelationHover& hover) {
    markup_.code(hover.signature, "datalog");
    markup_.paragraph(hover.comment);
    if (hover.stored == nullptr) return;
    Relation relation = *hover.stored;
    if (relation.inputs.size() > kShownInputs) relation.inputs.resize(kShownInputs);
    for (const Preview& preview : preview_inputs(relation, folder_, kMaxPreviewRows)) {
      show_file(relation, preview);
    }
    if (relation.facts) show_facts(relation);
  }

  void operator()(const editor::VariableHover& hover) {
    markup_.code(hover.type.empty() ? hover.name : hover.name + ": " + hover.type, "datalog");
    if (hover.holders.empty()) {
      markup_.paragraph("A variable that no relation of the body holds.");
      return;
    }
    markup_.paragraph(hover.in_head ? "A variable of the head, held by:"
                                    : "A variable that the head leaves out, held by:");
    for (const auto& [relation, column] : hover.holders) markup_.item(relation, "column " + column);
  }

  void operator()(const editor::KeywordHover& hover) {
    markup_.code(hover.keyword, "datalog");
    markup_.paragraph(hover.meaning);
  }

  void operator()(const TableSchema& table) {
    std::vector<std::vector<std::string>> rows(1);
    std::vector<std::string> columns;
    for (const ColumnSchema& column : table.columns) {
      rows[0].push_back(column.name);
      columns.push_back(column.name + (column.declared_type.empty() ? "" : " ") + column.declared_type);
    }
    markup_.code(fmt::format("{}({})", table.name.back(), comma_list(columns)), "sql");
    show_keys(table);
    const auto sample = request_.open.sql.samples.find(table.name);
    if (sample == request_.open.sql.samples.end()) return;
    const std::size_t size = sample->second.size;
    markup_.paragraph(fmt::format("{}{}.", size < kMaxCountedRows ? "" : "At least ", counted(size, "row")));
    rows.insert(rows.end(), sample->second.rows.begin(), sample->second.rows.end());
    if (size > 0) markup_.table(rows);
  }

 private:
  void show_keys(const TableSchema& table) {
    for (const std::vector<std::uint32_t>& key : table.keys) {
      std::vector<std::string> names;
      names.reserve(key.size());
      for (const std::uint32_t column : key) names.push_back(table.columns[column].name);
      markup_.paragraph("Key: " + comma_list(names) + ".");
    }
  }

  /// The size of a source in words. A preview reads only the top, so a large file is given in bytes, and a
  /// large table as "at least" so many rows.
  static std::string size_of(const Preview& preview) {
    constexpr std::uint64_t kReadWhole = 16'000;
    const bool is_whole =
        preview.rows.size() < kMaxPreviewRows &&
        (preview.schema || (preview.bytes < kReadWhole && preview.file.extension() != ".gz"));
    if (is_whole) return counted(preview.rows.size(), "row");
    return preview.schema ? "at least " + counted(preview.rows.size(), "row")
                          : counted(preview.bytes, "byte");
  }

  void list_errors(const QueryEntry& entry) {
    markup_.heading(entry.name + " cannot be judged yet");
    const std::vector<Diagnostic> errors = request_.document.errors_for(entry);
    for (const Diagnostic& error : errors | std::views::take(kShownRows)) {
      const auto line = request_.document.lines().position(error.span.begin).line + 1;
      markup_.paragraph(fmt::format("Line {}: {}", line, error.message));
    }
  }

  static std::string atom_list(const QueryEntry& entry, const TreeNode& node) {
    std::vector<std::string> atoms;
    atoms.reserve(node.atoms.size());
    for (const TreeAtom& atom : node.atoms) atoms.push_back(describe(*entry.query, atom));
    return and_list(atoms);
  }

  void explain_stuck_leaves(const QueryEntry& entry, const TreeNode& node) {
    for (const TreeNode& child : node.children) explain_stuck_leaves(entry, child);
    if (entry.classification.reason.find(node.hardness) == std::string::npos)
      markup_.paragraph(node.hardness);
    if (node.failures.empty()) return;
    const bool is_root = &node == &entry.classification.tree;
    markup_.heading(is_root ? "Why no step applies" : "Why no step applies to " + atom_list(entry, node));
    for (const StepFailure& failure : node.failures) markup_.item(step_name(failure.step), failure.reason);
  }

  /// A column's declared name, or else its name in the file's header, or else its number, counted from 1.
  static std::string column_title(const Relation& relation, std::size_t column, const std::string& in_file) {
    if (relation.declared && column < relation.columns.size()) return relation.columns[column].name;
    return in_file.empty() ? std::to_string(column + 1) : in_file;
  }

  void show_file(const Relation& relation, const Preview& preview) {
    if (preview.exists) {
      const std::string name = preview.file.lexically_proximate(folder_);
      markup_.paragraph(preview.rows.empty() ? "No rows were read from " + name + "."
                                             : fmt::format("{}, {}. First rows:", name, size_of(preview)));
    }
    if (preview.schema) show_keys(*preview.schema);
    const auto taken = [&](const std::vector<std::string>& row) {
      if (preview.columns.empty()) return row;
      std::vector<std::string> cells;
      cells.reserve(preview.columns.size());
      for (const std::size_t column : preview.columns)
        cells.push_back(column < row.size() ? row[column] : "");
      return cells;
    };
    if (!preview.rows.empty() && !preview.rows.front().empty()) {
      std::vector<std::vector<std::string>> table{taken(preview.header)};
      for (const auto& row : preview.rows | std::views::take(kShownRows)) table.push_back(taken(row));
      table[0].resize(table[1].size());
      for (std::size_t i = 0; i < table[0].size(); ++i) {
        // If a declared column is missing from the file, the table shows all of the file's columns, under the
        // file's names.
        table[0][i] = column_title(preview.columns.empty() ? Relation{} : relation, i, table[0][i]);
      }
      markup_.table(table);
    }
    for (const Notice& notice : preview.notices) markup_.paragraph(notice.message);
  }

  void show_facts(const Relation& relation) {
    const std::vector<Fact>& facts = *relation.facts;
    markup_.paragraph(fmt::format("{} in this file{}", counted(facts.size(), "fact"),
                                  relation.columns.empty() ? "." : ":"));
    if (relation.columns.empty()) return;
    std::vector<std::vector<std::string>> table(1);
    for (std::size_t i = 0; i < relation.columns.size(); ++i)
      table[0].push_back(column_title(relation, i, ""));
    for (std::size_t i = 0; i < std::min(facts.size(), kShownRows); ++i) {
      auto& row = table.emplace_back();
      for (const Constant& value : facts[i].values) row.push_back(value.text);
    }
    markup_.table(table);
  }

  const DocumentRequest& request_;
  std::string folder_;
  Markup markup_;
};

Json hover_in_sql(DocumentRequest& request) {
  HoverWriter writer(request);
  const Document& document = request.document;
  if (const auto named = sql::table_at(document.text(), request.offset(), document.schema())) {
    writer(*named->table);
    return writer.result(request.positions.range(named->span));
  }
  for (const QueryEntry& entry : document.queries()) {
    if (!editor::touches(entry.head, request.offset())) continue;
    writer(editor::QueryHover{.entry = &entry});
    return writer.result(request.positions.range(entry.head));
  }
  return nullptr;
}

}  // namespace

Json hover(DocumentRequest& request) {
  if (request.document.language() == Language::Sql) return hover_in_sql(request);
  const auto found = editor::hover_at(request.document, request.offset());
  if (!found) return nullptr;
  HoverWriter writer(request);
  std::visit(writer, found->subject);
  return writer.result(request.positions.range(found->span));
}

}  // namespace delprop::lsp
