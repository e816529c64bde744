// A folder of files, and one relation R loaded from it.
#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <zlib.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <string>
#include <utility>
#include <vector>

#include "data/load/database.h"
#include "data/text/text_file.h"

namespace delprop::data_test {

using Rows = std::vector<std::vector<std::string>>;
using Options = std::vector<std::pair<std::string, std::string>>;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

inline Relation relation_of(std::vector<Column> columns, const Options& options, std::string name = "R") {
  Input input;
  for (const auto& [key, value] : options) input.options.push_back({key, value});
  return {.name = std::move(name), .columns = std::move(columns), .inputs = {input}};
}

inline std::vector<Column> person_and_city() {
  return {{"person"}, {"city"}};
}

inline std::vector<Column> unnamed(std::size_t count) {
  return std::vector<Column>(count);
}

inline Rows tuples_of(const Database& database, RelationId relation = 0) {
  const Table& table = database.table(relation);
  Rows rows(table.size);
  for (Row row = 0; row < table.size; ++row) {
    for (const auto& column : table.columns) rows[row].push_back(database.text(column[row]));
  }
  return rows;
}

inline std::vector<std::uint64_t> lines_of(const Database& database, Row tuple) {
  const TupleRows found = database.rows_of(0, {tuple});
  std::vector<std::uint64_t> lines;
  for (const SourceRow& row : found.of(0)) lines.push_back(row.row);
  return lines;
}

inline std::vector<std::string> warnings_of(const std::vector<Notice>& notices) {
  std::vector<std::string> codes;
  for (const Notice& notice : notices) {
    if (notice.severity == Severity::Warning) codes.push_back(notice.code);
  }
  return codes;
}

/// "LINE: message" of the Fault that the job throws.
template <typename Job>
std::string fault_of(const Job& job) try {
  job();
  return "no fault";
} catch (const Fault& fault) {
  return std::to_string(fault.place().line) + ": " + fault.what();
}

inline std::string gzipped(std::string text, int level = Z_BEST_SPEED) {
  z_stream stream{};
  deflateInit2(&stream, level, Z_DEFLATED, MAX_WBITS + 16, 8, Z_DEFAULT_STRATEGY);
  std::string packed(deflateBound(&stream, text.size()), '\0');
  stream.next_in = reinterpret_cast<Bytef*>(text.data());
  stream.avail_in = text.size();
  stream.next_out = reinterpret_cast<Bytef*>(packed.data());
  stream.avail_out = packed.size();
  deflate(&stream, Z_FINISH);
  packed.resize(stream.total_out);
  deflateEnd(&stream);
  return packed;
}

class Scratch : public testing::Test {
 public:
  Scratch() {
    std::string pattern = testing::TempDir() + "delprop-XXXXXX";
    folder = mkdtemp(pattern.data());
  }
  ~Scratch() override { std::filesystem::remove_all(folder); }

  void write(const std::string& name, const std::string& bytes) const {
    std::ofstream(folder / name, std::ios::binary) << bytes;
  }
  std::string read(const std::string& name) const {
    std::ifstream file(folder / name, std::ios::binary);
    return {std::istreambuf_iterator<char>(file), {}};
  }

  Database load(std::vector<Relation> relations) const {
    return Database::load({.relations = std::move(relations)},
                          {.data_folder = folder, .query_source = "q.dl"}, {});
  }
  /// Saves the bytes as R.csv and loads that.
  Database load_csv(const std::string& bytes, std::vector<Column> columns = person_and_city(),
                    const Options& options = {}) const {
    write("R.csv", bytes);
    return load({relation_of(std::move(columns), options)});
  }
  std::string refusal(const std::string& bytes, const std::vector<Column>& columns = person_and_city(),
                      const Options& options = {}) const {
    return fault_of([&] { load_csv(bytes, columns, options); });
  }

  std::filesystem::path folder;
};

}  // namespace delprop::data_test
