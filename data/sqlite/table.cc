#include "data/sqlite/table.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/phrases.h"

namespace delprop::data {
namespace {

std::string text_at(const SqliteStatement& statement, int column) {
  return cell_of(sqlite3_column_value(statement.get(), column)).text;
}

}  // namespace

SourceCell cell_of(sqlite3_value* value) {
  using Kind = SourceCell::Kind;
  switch (sqlite3_value_type(value)) {
    case SQLITE_NULL:
      return {Kind::Null};
    case SQLITE_INTEGER:
      return {Kind::Number, std::to_string(sqlite3_value_int64(value))};
    case SQLITE_FLOAT:
      return {Kind::Number, fmt::format("{}", sqlite3_value_double(value))};
    case SQLITE_BLOB: {
      const auto* bytes = static_cast<const unsigned char*>(sqlite3_value_blob(value));
      SourceCell cell{Kind::Blob};
      for (int i = 0; i < sqlite3_value_bytes(value); ++i) cell.text += fmt::format("{:02x}", bytes[i]);
      return cell;
    }
    default:
      const auto* text = reinterpret_cast<const char*>(sqlite3_value_text(value));
      if (text == nullptr) throw std::bad_alloc();
      return {Kind::Text, {text, static_cast<std::size_t>(sqlite3_value_bytes(value))}};
  }
}

SqliteTable::SqliteTable(const std::string& path, const std::string& source, std::string name,
                         const Control& control)
    : control_(control),
      connection_(path, source, SqliteConnection::Access::Read, control),
      name_(std::move(name)),
      rows_(nullptr, &sqlite3_finalize) {
  find_in_schema();
  // Rows are known by their place in this scan, so it must not depend on which indexes there are.
  rows_ = connection_.prepare("SELECT * FROM " + quote_identifier(name_) + " NOT INDEXED");
}

void SqliteTable::find_in_schema() {
  constexpr int kMostListed = 20;
  const auto schema =
      connection_.prepare("SELECT name, type FROM sqlite_master WHERE type IN ('table', 'view')");
  std::string names;
  for (int count = 0; connection_.step(schema); ++count) {
    const std::string name = text_at(schema, 0);
    is_view_ = text_at(schema, 1) == "view";
    if (sqlite3_stricmp(name.c_str(), name_.c_str()) == 0) return;
    if (count < kMostListed) names += (count == 0 ? "" : ", ") + quote_value(name);
  }
  throw Fault(fmt::format("{} has no table or view {}; {}", connection_.source(), quote_value(name_),
                          names.empty() ? "it is empty" : "set `name` to one of " + names),
              {.path = connection_.source()});
}

std::vector<std::string> SqliteTable::column_names() const {
  std::vector<std::string> names(sqlite3_column_count(rows_.get()));
  for (int i = 0; std::cmp_less(i, names.size()); ++i) names[i] = sqlite3_column_name(rows_.get(), i);
  return names;
}

bool SqliteTable::is_collated(const std::string& column) const {
  const char* collation = nullptr;
  const int status =
      sqlite3_table_column_metadata(connection_.handle(), nullptr, name_.c_str(), column.c_str(), nullptr,
                                    &collation, nullptr, nullptr, nullptr);
  return status == SQLITE_OK && collation != nullptr && sqlite3_stricmp(collation, "BINARY") != 0;
}

SourceCell SqliteTable::cell(std::size_t column) const {
  return cell_of(sqlite3_column_value(rows_.get(), static_cast<int>(column)));
}

SourceColumns SqliteTable::read(const std::vector<Field>& fields, Dictionary& dictionary) {
  control_.report({.stage = "reading " + connection_.source()});
  // A stored number is written with a point, whatever the text around it uses.
  std::vector<Field> stored = fields;
  for (Field& field : stored) field.decimal_mark = DecimalMark::Point;
  SourceColumns result;
  result.columns.resize(fields.size());
  Batch batch;
  std::uint64_t row = 1;
  try {
    for (; next(); ++row) {
      for (std::size_t i = 0; i < fields.size(); ++i) {
        const SourceCell value = cell(fields[i].cell);
        if (value.kind == SourceCell::Kind::Null && !fields[i].is_price) {
          batch.add_id(kNullValue);
        } else {
          batch.add(value.kind == SourceCell::Kind::Number ? stored[i] : fields[i], value.text);
        }
      }
      batch.end_rows(row);
      if (batch.is_large()) batch.flush(dictionary, 0, result);
    }
  } catch (const RowFault& fault) {
    throw Fault(fmt::format("in table {}, {}", quote_value(name_), fault.what()),
                {connection_.source(), row});
  }
  batch.flush(dictionary, 0, result);
  return result;
}

}  // namespace delprop::data
