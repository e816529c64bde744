// A small schema, and SQL documents that are handed it as the engine would.
#pragma once

#include <string>
#include <vector>

#include "analysis/document.h"
#include "base/spelling.h"

namespace delprop {

inline std::vector<TableSchema> shop_tables() {
  const auto id = [](const char* name) { return ColumnSchema{name, SqlType::Integer, "integer", "", false}; };
  const auto text = [](const char* name, const char* collation = "") {
    return ColumnSchema{name, SqlType::Text, "text", collation};
  };
  const ColumnSchema price{"price", SqlType::Decimal, "numeric"};
  const ColumnSchema day{"day", SqlType::Date, "date"};
  return {{{"customer"}, {id("id"), text("name", "locale"), text("city"), day}, {{0}}},
          {{"orders"}, {id("id"), id("customer"), day}, {{0}}},
          {{"line"}, {id("order_id"), id("product"), id("quantity"), price}},
          {{"product"}, {id("id"), text("name", "locale"), price, {"size"}}, {{0}}},
          {{"Odd Name"}, {text("a \"b\"")}},
          {{"big"},
           {id("o"), price},
           {},
           "CREATE VIEW big AS SELECT order_id, price * 2 FROM line WHERE price > 9"},
          {{"totals"}, {id("n")}, {}, "SELECT count(*) FROM line"},
          {{"circle"}, {id("n")}, {}, "SELECT n FROM circle"}};
}

inline Document shop_document(std::string text, const Dialect& dialect = kSqlite) {
  Document document(std::move(text), Language::Sql);
  Schema schema{.dialect = dialect, .source = "shop", .functions = {{"audit", FunctionKind::Volatile}}};
  for (const TableSchema& table : shop_tables()) schema.names.push_back(table.name.back());
  for (document.set_schema(schema); !document.wanted_tables().empty(); document.set_schema(schema)) {
    for (const TableName& name : document.wanted_tables()) {
      std::optional<TableSchema>& answer = schema.tables[name];
      for (const TableSchema& table : shop_tables()) {
        if (folded(table.name.back()) == folded(name.back())) answer = table;
      }
    }
  }
  return document;
}

}  // namespace delprop
