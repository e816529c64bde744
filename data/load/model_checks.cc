#include "data/load/model_checks.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "base/phrases.h"
#include "data/load/quick_fixes.h"

namespace delprop::data {
namespace {

Notice shared_source(const Link& link, const Link& other, const std::string& cause, std::uint64_t rows,
                     const QuickFixes& quick_fixes) {
  const bool is_one = link.relation == other.relation;
  Notice notice{
      Severity::Warning,
      "shared-source",
      fmt::format(
          "{}, but its {} solved as separate copies; so deleting rows from it may remove more answers "
          "than reported, and fewer rows may be enough; {}, or set copy=true if a copy is meant",
          cause, counted(rows, "row") + (rows == 1 ? " is" : " are"),
          is_one ? "read it once, and write a rule for each way"
                 : "use one relation for both atoms, with the columns that either needs"),
      {.path = link.name, .span = other.options.span}};
  if (!is_one) quick_fixes.use_twice(link, other, notice.fixes);
  quick_fixes.set_option(other, "copy=true", notice.fixes);
  return notice;
}

/// How rows that became one tuple differ: the first two such rows, and all the cells in which any differ.
struct Difference {
  std::uint64_t first_row = 0;
  std::uint64_t row = 0;
  std::set<std::size_t> cells;
};

/// Compares each repeat with the first row of its tuple, in the cells that the relation does not take.
Difference compare_rows(const Link& link, const std::vector<bool>& is_taken,
                        std::span<const std::pair<std::uint64_t, std::uint64_t>> repeats,
                        const Control& control) {
  std::map<std::uint64_t, std::vector<std::size_t>> hashes;
  for (const auto& [first, row] : repeats) {
    hashes.try_emplace(first);
    hashes.try_emplace(row);
  }
  RowNumbers rows;
  for (const auto& [row, cells] : hashes) rows.push_back(row);
  const auto on_found = [&](std::size_t place, const Cells& cells) {
    std::vector<std::size_t>& own = hashes[rows[place]];
    for (std::size_t i = own.size(); i < cells.size(); ++i) {
      own.push_back(is_taken[i] ? 0
                                : std::hash<std::string>()(cells[i].text) + static_cast<int>(cells[i].kind));
    }
  };
  link.source->find_rows(rows, on_found, control);
  Difference difference;
  for (const auto& [first, row] : repeats) {
    if (hashes[first] == hashes[row]) continue;
    if (difference.cells.empty()) difference = {first, row};
    for (std::size_t i = 0; i < std::min(hashes[first].size(), hashes[row].size()); ++i) {
      if (hashes[first][i] != hashes[row][i]) difference.cells.insert(i);
    }
  }
  return difference;
}

/// Finds rows of the segment that became one tuple although they differ. It compares a few repeats first,
/// since those nearly always show a difference, and spare reading the whole source again.
Difference find_difference(const Link& link, const RelationRows& relation, const Segment& segment,
                           const Control& control) {
  std::vector<bool> is_taken(link.width());
  for (const ScanField& field : link.fields) is_taken[field.cell] = true;
  for (const auto& field : {link.cost, link.protection}) {
    if (field) is_taken[field->cell] = true;
  }
  if (std::ranges::count(is_taken, false) == 0) return {};
  std::vector<std::pair<std::uint64_t, std::uint64_t>> repeats;
  constexpr std::size_t kFirstBatch = 200;
  constexpr std::size_t kLaterBatch = 1'000'000;
  std::size_t enough = kFirstBatch;
  for (const Duplicate& duplicate : relation.duplicates) {
    const Row first = first_row_of(duplicate.tuple, relation.duplicates);
    if (first < segment.first_row || duplicate.row >= segment.first_row + segment.lines->size()) continue;
    repeats.emplace_back(segment.lines->line_of(first - segment.first_row),
                         segment.lines->line_of(duplicate.row - segment.first_row));
    if (repeats.size() < enough) continue;
    if (Difference found = compare_rows(link, is_taken, repeats, control); !found.cells.empty()) return found;
    repeats.clear();
    enough = kLaterBatch;
  }
  return repeats.empty() ? Difference() : compare_rows(link, is_taken, repeats, control);
}

Notice rows_merged(const Link& link, const InputSummary& input, const Difference& difference,
                   const QuickFixes& quick_fixes) {
  std::vector<std::string> names;
  names.reserve(difference.cells.size());
  for (const std::size_t cell : difference.cells) {
    names.push_back(cell < link.header.size() && !link.header[cell].empty() ? quote_value(link.header[cell])
                                                                            : fmt::format("column {}", cell));
  }
  Notice notice{
      Severity::Warning,
      "rows-merged",
      fmt::format(
          "the {} of {} became {}, since rows that are equal in the columns taken are one, though they "
          "differ in {} ({} {} and {}); so one deletion may take several rows; take those columns "
          "too, ask for count(*), or set distinct=true if that is meant",
          counted(input.rows, "row"), link.relation_name, counted(input.rows - input.duplicates, "tuple"),
          and_list(names), link.is_table() ? "rows" : "lines", difference.first_row, difference.row),
      {.path = link.name, .span = link.options.span}};
  quick_fixes.take_columns(link, {difference.cells.begin(), difference.cells.end()}, notice.fixes);
  quick_fixes.set_option(link, "distinct=true", notice.fixes);
  return notice;
}

}  // namespace

std::string overlap(const Link& link, const Link& other) {
  if (!link.may_share_rows_with(other)) return "";
  const std::string source = link.description();
  if (!link.shares_source_with(other)) {
    return fmt::format("{} and {} both read rows of {}, through a view or a partition", link.relation_name,
                       other.relation_name, link.name);
  }
  if (link.relation != other.relation)
    return fmt::format("{} and {} both read {}", link.relation_name, other.relation_name, source);
  // Equal readings give each tuple the same rows.
  if (&link == &other || (link.reads_like(other) && link.fields == other.fields && !link.has_row_id))
    return "";
  return fmt::format("{} reads {} in two ways", link.relation_name, source);
}

std::vector<Notice> check_model(const Query& query, std::string_view text, const Database& database,
                                const Control& control) {
  const Provenance& provenance = database.provenance();
  const QuickFixes quick_fixes(query, text);
  std::vector<Notice> notices;
  for (std::size_t input = 0; input < provenance.links.size(); ++input) {
    const std::optional<Link>& link = provenance.links[input];
    if (!link) continue;
    for (const std::optional<Link>& earlier : std::span(provenance.links).first(input)) {
      if (!earlier || link->options.is_copy || earlier->options.is_copy ||
          (link->is_protected && earlier->is_protected))
        continue;
      const std::string cause = overlap(*earlier, *link);
      if (cause.empty()) continue;
      notices.push_back(shared_source(*earlier, *link, cause, database.inputs()[input].rows, quick_fixes));
      break;
    }
    if (link->is_protected || link->options.is_distinct || database.inputs()[input].duplicates == 0 ||
        link->width() == 0)
      continue;
    const RelationRows& rows = provenance.relations[link->relation];
    const Difference difference =
        find_difference(*link, rows, *std::ranges::find(rows.segments, input, &Segment::input), control);
    if (!difference.cells.empty())
      notices.push_back(rows_merged(*link, database.inputs()[input], difference, quick_fixes));
  }
  return notices;
}

}  // namespace delprop::data
