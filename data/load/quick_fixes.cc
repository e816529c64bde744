#include "data/load/quick_fixes.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <set>

#include "base/phrases.h"
#include "data/link/columns.h"

namespace delprop::data {
namespace {

TextEdit insertion(std::size_t at, std::string text) {
  return {{static_cast<std::uint32_t>(at), static_cast<std::uint32_t>(at)}, std::move(text)};
}

std::string identifier_for(const Link& link, std::size_t cell) {
  std::string name = cell < link.header.size() ? link.header[cell] : "";
  std::ranges::replace_if(name, [](unsigned char byte) { return std::isalnum(byte) == 0; }, '_');
  const bool is_usable = !name.empty() && std::isalpha(static_cast<unsigned char>(name[0])) != 0 &&
                         std::ranges::count(link.columns, name, &Column::name) == 0;
  return is_usable ? name : fmt::format("column{}", cell);
}

}  // namespace

std::vector<Span> QuickFixes::atoms_of(RelationId relation) const {
  std::set<Span> spans;
  for (const Rule& rule : query_.rules) {
    for (const auto* atoms : {&rule.body, &rule.negated}) {
      for (const Atom& atom : *atoms) {
        if (atom.relation != relation) continue;
        if (atom.span.end > text_.size()) return {};
        const std::string_view written = text_.substr(atom.span.begin, atom.span.end - atom.span.begin);
        if (!written.starts_with(query_.relations[relation].name) || !written.ends_with(')')) return {};
        spans.insert(atom.span);
      }
    }
  }
  return {spans.begin(), spans.end()};
}

std::optional<TextEdit> QuickFixes::option_edit(const Link& link, const std::string& option) const {
  const InputOptions& options = link.options;
  if (text_.empty() || options.span.end > text_.size() || !link.table.empty()) return std::nullopt;
  const std::string key = option.substr(0, option.find('='));
  if (options.spans.contains(key)) return TextEdit{options.spans.at(key), option};
  if (query_.relations[link.relation].inputs.empty()) {
    return insertion(0, fmt::format(".input {}({})\n", link.relation_name, option));
  }
  std::uint32_t end = 0;
  for (const auto& [name, span] : options.spans) end = std::max(end, span.end);
  if (end > 0) return insertion(end, ", " + option);
  if (text_.substr(options.span.begin, options.span.end - options.span.begin) !=
      ".input " + link.relation_name)
    return std::nullopt;
  return insertion(options.span.end, "(" + option + ")");
}

void QuickFixes::set_option(const Link& link, const std::string& option, std::vector<Fix>& fixes) const {
  if (const auto edit = option_edit(link, option)) {
    fixes.push_back({fmt::format("Set {} for {}", option, link.relation_name), {*edit}});
  }
}

void QuickFixes::use_twice(const Link& kept, const Link& dropped, std::vector<Fix>& fixes) const {
  const auto has_one_source = [&](const Link& link) {
    const Relation& relation = query_.relations[link.relation];
    return relation.inputs.size() <= 1 && (!relation.facts || relation.facts->empty());
  };
  if (kept.fields != dropped.fields || !kept.reads_like(dropped) || !has_one_source(kept) ||
      !has_one_source(dropped))
    return;
  Fix fix{fmt::format("Use {} in place of {}", kept.relation_name, dropped.relation_name)};
  for (const Span atom : atoms_of(dropped.relation)) {
    const auto end = static_cast<std::uint32_t>(atom.begin + dropped.relation_name.size());
    fix.edits.push_back({{atom.begin, end}, kept.relation_name});
  }
  if (!fix.edits.empty()) fixes.push_back(std::move(fix));
}

void QuickFixes::take_columns(const Link& link, const std::vector<std::size_t>& cells,
                              std::vector<Fix>& fixes) const {
  const Relation& relation = query_.relations[link.relation];
  const bool is_positional = std::ranges::all_of(
      link.columns, [](const Column& column) { return column.kind == ColumnKind::Positional; });
  const std::vector<Span> atoms = atoms_of(link.relation);
  if (!is_positional || link.columns.empty() || atoms.empty() || relation.inputs.size() > 1 ||
      (relation.facts && !relation.facts->empty()))
    return;
  std::vector<std::string> columns;
  columns.reserve(link.fields.size() + cells.size());
  for (const ScanField& field : link.fields) columns.push_back(spell_column(link, field.cell));
  std::string declared;
  std::string terms;
  for (const std::size_t cell : cells) {
    columns.push_back(spell_column(link, cell));
    declared += fmt::format(", {}: symbol", identifier_for(link, cell));
    terms += ", _";
  }
  const auto option = option_edit(link, fmt::format("columns=\"{}\"", fmt::join(columns, ":")));
  const std::size_t closing = text_.find(')', relation.span.end);
  if (!option || (relation.declared && closing == std::string_view::npos)) return;
  Fix fix{fmt::format("Take the columns that tell the rows of {} apart", link.relation_name), {*option}};
  if (relation.declared) fix.edits.push_back(insertion(closing, declared));
  for (const Span atom : atoms) fix.edits.push_back(insertion(atom.end - 1, terms));
  std::ranges::stable_sort(fix.edits, {}, &TextEdit::span);
  fixes.push_back(std::move(fix));
}

}  // namespace delprop::data
