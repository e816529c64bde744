#include "analysis/datalog/program/input_options.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bitset>

#include "base/phrases.h"
#include "base/spelling.h"

namespace delprop {
namespace {

constexpr auto kOptions = std::to_array<InputOptionInfo>({
    {"filename", "The data file, from the query file's folder. It may be compressed with gzip."},
    {"columns", "The columns to take, by name or by number from 0, with `:` between them."},
    {"headers", "Whether the first row names the columns: `true` or `false`."},
    {"delimiter", "The character or characters between cells."},
    {"cost", "The column, by name or by number from 0, that holds the price of deleting each row."},
    {"protected", "`true` never to delete from this relation, or a column that is true in the rows to keep."},
    {"distinct", "`true`: rows that are equal in the columns taken are meant to be one tuple."},
    {"copy", "`true`: the relation is meant to be a copy of its own, though another reads the same source."},
    {"database",
     "The database that holds the table: a SQLite or DuckDB file, a folder, or a server's address."},
    {"IO", "Where the rows come from: `file` or `sqlite`."},
    {"dbname", "The SQLite database, with `IO=sqlite`."},
    {"name", "The table or view, if it is not named as the relation is."},
    {"comments", "`false`: lines that start with `#`, `%` or `//` are rows, not comments."},
    {"rfc4180", "Whether cells may be quoted: `true` or `false`."},
    {"encoding", "The file's encoding, such as `UTF-8` or `windows-1252`."},
    {"null", "Text that, like SQL's NULL, joins with nothing."},
    {"dates", "The order of day, month and year in dates: `dmy`, `mdy` or `ymd`."},
    {"decimal", "The decimal mark in numeric columns: `.` or `,`."},
    {"skip", "How many lines to skip at the top of the file."},
    {"footer", "How many lines to leave out at the end of the file, such as a row of totals."},
    {"escape", "`backslash`: inside quotes, a quote is written with a backslash before it."},
});

Diagnostic option_error(std::string message, Span span) {
  return {.code = "input-option", .message = std::move(message), .span = span};
}

Diagnostic unknown_option(const Name& key) {
  std::vector<std::string_view> keys;
  keys.reserve(kOptions.size());
  for (const InputOptionInfo& option : kOptions) keys.push_back(option.key);
  Diagnostic error = option_error(fmt::format("`.input` has no option {}.", quoted_text(key.text)), key.span);
  std::optional<std::string_view> meant = nearest(key.text, keys);
  if (key.text == "file" || key.text == "path") meant = "filename";
  if (key.text == "sep" || key.text == "separator") meant = "delimiter";
  if (key.text == "table") meant = "name";
  if (meant) {
    error.message += fmt::format(" Did you mean `{}`?", *meant);
    error.fixes.push_back({fmt::format("Write `{}`", *meant), {{key.span, std::string(*meant)}}});
  } else {
    error.message += fmt::format(" Its options are {}.", and_list({keys.begin(), keys.end()}));
  }
  return error;
}

/// If `value` is not valid for the option, returns a phrase that says what it must be.
std::optional<std::string_view> unmet_form(std::string_view key, const std::string& value) {
  const auto unless = [](bool met, std::string_view form) {
    return met ? std::nullopt : std::optional(form);
  };
  if (key == "headers" || key == "rfc4180" || key == "comments" || key == "distinct" || key == "copy") {
    return unless(folded(value) == "true" || folded(value) == "false", "`true` or `false`");
  }
  if (key == "IO") return unless(folded(value) == "file" || folded(value) == "sqlite", "`file` or `sqlite`");
  if (key == "dates")
    return unless(value == "dmy" || value == "mdy" || value == "ymd", "`dmy`, `mdy` or `ymd`");
  if (key == "decimal") return unless(value == "." || value == ",", R"(`"."` or `","`)");
  if (key == "skip" || key == "footer") {
    return unless(!value.empty() && value.find_first_not_of("0123456789") == std::string::npos,
                  "a number of lines");
  }
  if (key == "delimiter") {
    return unless(!value.empty() && value.find_first_of("\r\n") == std::string::npos,
                  "one or more characters, without a line break");
  }
  if (key == "columns") {
    return unless((':' + value + ':').find("::") == std::string::npos,
                  R"(names or numbers with `:` between them, as in `"origin:2"`)");
  }
  return unless(key == "null" || !value.empty(), "a name");
}

}  // namespace

std::span<const InputOptionInfo> known_input_options() {
  return kOptions;
}

void check_input_options(const IoDirective& input, std::vector<Diagnostic>& diagnostics) {
  std::bitset<kOptions.size()> seen;
  for (const auto& [key, value] : input.options) {
    const std::size_t known = std::ranges::find(kOptions, key.text, &InputOptionInfo::key) - kOptions.begin();
    if (known == kOptions.size()) {
      diagnostics.push_back(unknown_option(key));
      continue;
    }
    if (seen[known]) {
      diagnostics.push_back(
          option_error(fmt::format("`{}` is given twice. Remove one.", key.text), key.span));
    } else if (const auto form = unmet_form(key.text, value.text)) {
      diagnostics.push_back(option_error(
          fmt::format("`{}` must be {}, not {}.", key.text, *form, quoted_text(value.text)), value.span));
    }
    seen.set(known);
  }
}

}  // namespace delprop
