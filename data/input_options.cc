#include "data/input_options.h"

#include <fmt/core.h>

#include <charconv>

#include "analysis/model/question.h"
#include "base/phrases.h"
#include "base/unicode.h"
#include "data/text/encoding.h"

namespace delprop::data {
namespace {

[[noreturn]] void refuse(const InputOption& option, std::string_view expected) {
  throw LinkFault("bad-option",
                  fmt::format("`{}` must be {}, not {}", option.key, expected, quote_value(option.value)),
                  option.span);
}

bool parse_flag(const InputOption& option) {
  const std::string value = fold_case(option.value);
  if (value != "true" && value != "false") refuse(option, "true or false");
  return value == "true";
}

std::vector<std::string> split_columns(const InputOption& option) {
  std::vector<std::string> columns;
  for (std::size_t start = 0; start <= option.value.size() && !option.value.empty();) {
    const std::size_t end = std::min(option.value.find(':', start), option.value.size());
    columns.emplace_back(trim(std::string_view(option.value).substr(start, end - start)));
    if (columns.back().empty()) refuse(option, "names or numbers with a colon between them");
    start = end + 1;
  }
  return columns;
}

/// Sets an option that says where the data is. Returns false, as the next two do, if `key` is not of its
/// group.
bool set_source_option(InputOptions& options, const std::string& key, const InputOption& option) {
  const std::string& value = option.value;
  if (key == "filename" || key == "dbname" || key == "database") {
    if (value.empty() || value.find('\0') != std::string::npos) {
      throw LinkFault("bad-option", fmt::format("`{}` must be the name of a file", option.key), option.span);
    }
    options.filename = value;
    options.spans["filename"] = option.span;
    options.is_database = options.is_database || key != "filename";
  } else if (key == "io") {
    const std::string kind = fold_case(value);
    if (kind != "file" && kind != "sqlite") refuse(option, "file or sqlite");
    options.is_database = kind == "sqlite";
  } else if (key == "name") {
    options.table = value;
  } else if (key == "encoding") {
    options.encoding = known_encoding(value);
    if (!options.encoding)
      refuse(option, "an encoding such as UTF-8 or WINDOWS-1252 (`iconv -l` lists them)");
  } else {
    return false;
  }
  return true;
}

bool set_layout_option(InputOptions& options, const std::string& key, const InputOption& option) {
  const std::string& value = option.value;
  if (key == "delimiter") {
    if (value.empty() || value.find_first_of("\r\n\"") != std::string::npos) {
      refuse(option, "one or more characters other than quotes and line ends");
    }
    options.delimiter = value == "\\t" ? "\t" : value;
  } else if (key == "headers") {
    options.headers = parse_flag(option);
  } else if (key == "rfc4180") {
    options.quoting = parse_flag(option);
  } else if (key == "comments") {
    options.comments = parse_flag(option);
  } else if (key == "escape") {
    if (fold_case(value) != "backslash" && value != "\\") refuse(option, "backslash");
    options.backslash = true;
  } else if (key == "skip" || key == "footer") {
    const auto lines = parse_index(value);
    if (!lines) refuse(option, "a number of lines");
    if (key == "skip") {
      options.skip = *lines;
    } else {
      options.footer = lines;
    }
  } else {
    return false;
  }
  return true;
}

bool set_column_option(InputOptions& options, const std::string& key, const InputOption& option) {
  const std::string& value = option.value;
  if (key == "columns") {
    options.columns = split_columns(option);
  } else if (key == "null") {
    options.null = value;
  } else if (key == "cost") {
    options.cost_column = value;
  } else if (key == "protected") {
    const std::string flag = fold_case(value);
    options.is_protected = flag == "true";
    if (flag != "true" && flag != "false") options.protected_column = value;
  } else if (key == "copy") {
    options.is_copy = parse_flag(option);
  } else if (key == "distinct") {
    options.is_distinct = parse_flag(option);
  } else if (key == "decimal") {
    if (value != "." && value != ",") refuse(option, R"("." or ",")");
    options.decimal_mark = value == "." ? DecimalMark::Point : DecimalMark::Comma;
  } else if (key == "dates") {
    if (value != "dmy" && value != "mdy" && value != "ymd") refuse(option, "dmy, mdy or ymd");
    options.date_order = value == "dmy"   ? DateOrder::DayFirst
                         : value == "mdy" ? DateOrder::MonthFirst
                                          : DateOrder::YearFirst;
  } else {
    return false;
  }
  return true;
}

}  // namespace

std::optional<std::size_t> parse_index(const std::string& text) {
  std::uint32_t index = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), index);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return index;
}

void set_option(InputOptions& options, const InputOption& option) {
  const std::string key = fold_case(option.key);
  options.spans[key] = option.span;
  if (set_source_option(options, key, option) || set_layout_option(options, key, option) ||
      set_column_option(options, key, option) || key == "compress") {
    return;
  }
  throw LinkFault(
      "bad-option",
      fmt::format(
          "{} is not an option of .input; they are filename, IO, dbname, database, name, delimiter, "
          "headers, columns, rfc4180, escape, encoding, null, cost, protected, copy, distinct, decimal, "
          "dates, skip, footer and comments",
          quote_value(option.key)),
      option.span);
}

std::map<std::string, InputOptions> parse_inputs(const std::vector<std::string>& texts) {
  std::map<std::string, InputOptions> inputs;
  for (const std::string& text : texts) {
    const TableInput input = parse_table_input(text).value_or(TableInput());
    for (const InputOption& option : input.options) set_option(inputs[input.table], option);
  }
  return inputs;
}

InputOptions parse_options(const Input& input) {
  InputOptions options{.span = input.span};
  for (const InputOption& option : input.options) set_option(options, option);
  return options;
}

}  // namespace delprop::data
