// Random tables in random dialects: what is written must be read back, and copied back without what is
// deleted.
#include <fmt/format.h>
#include <map>
#include <random>

#include "data/export/export.h"
#include "data/store/duplicates.h"
#include "tests/data/scratch.h"

namespace delprop::data_test {
namespace {

using RoundTrip = Scratch;

class RandomFile {
 public:
  RandomFile(unsigned seed, int rows) : random_(seed) {
    const std::string delimiter = pick({",", ";", "\t", "|"});
    line_end_ = pick({"\n", "\r\n", "\r"});
    encoding = {pick({"UTF-8", "UTF-8", "UTF-8", "UTF-16LE", "UTF-16BE"}), chance(2)};
    is_gzip = chance(4);
    top = "city" + delimiter + "note" + delimiter + "person" + line_end_;
    std::uint64_t line = 2;
    for (int row = 0; row < rows; ++row) {
      const std::vector<std::string> tuple = {value(), "c" + value()};
      texts.push_back(fmt::format("{1}{0}{2}{0}{3}{4}", delimiter, cell(tuple[1]), cell(value()),
                                  cell(tuple[0]), line_end_));
      const auto [place, is_new] = places_.emplace(tuple, tuples.size());
      if (is_new) tuples.push_back(tuple);
      lines.resize(tuples.size());
      lines[place->second].push_back(line);
      tuple_of_row.push_back(place->second);
      line += std::ranges::count(texts.back(), line_end_.back());
    }
  }

  std::string bytes(const std::string& text) const { return encode_text(text, encoding); }
  bool chance(unsigned one_in) { return random_() % one_in == 0; }

  Encoding encoding;
  bool is_gzip = false;
  std::string top;
  std::vector<std::string> texts;
  std::vector<Row> tuple_of_row;
  Rows tuples;
  std::vector<std::vector<std::uint64_t>> lines;

 private:
  std::string pick(std::initializer_list<const char*> choices) {
    return choices.begin()[random_() % choices.size()];
  }

  std::string value() {
    std::string text;
    while (!chance(2)) {
      text += pick({"a", "7", "0", "1234", "é", "東", " ", ",", ";", "|", "\t", "\"", "\n", "# ",
                    "a text that is long enough to reach into the next 64 bytes"});
    }
    return text;
  }

  std::string cell(const std::string& text) {
    const bool is_plain = text.find_first_of(",;|\t\n") == std::string::npos && !text.starts_with('"') &&
                          !text.starts_with(' ') && !text.ends_with(' ');
    const std::string padding = chance(10) ? " " : "";
    if (is_plain && !chance(4)) return padding + text;
    std::string quoted;
    for (const char byte : text) quoted += byte == '\n' ? line_end_ : std::string(byte == '"' ? 2 : 1, byte);
    return padding + '"' + quoted + '"';
  }

  std::mt19937 random_;
  std::string line_end_;
  std::map<std::vector<std::string>, Row> places_;
};

TEST_F(RoundTrip, ReadsBackAndCopiesWithoutTheDeletedRows) {
  for (unsigned seed = 0; seed < 300; ++seed) {
    SCOPED_TRACE(seed);
    RandomFile file(seed, seed % 60 == 0 ? 25'000 : static_cast<int>(seed % 40));
    std::string text = file.top;
    for (const std::string& row : file.texts) text += row;
    const Database database = load_csv(file.is_gzip ? gzipped(file.bytes(text)) : file.bytes(text));
    ASSERT_EQ(tuples_of(database), file.tuples);
    ASSERT_THAT(warnings_of(database.notices()), testing::IsSubsetOf({"rows-merged"}));

    std::vector<Row> deleted;
    Rows kept;
    for (Row tuple = 0; tuple < file.tuples.size(); ++tuple) {
      if (file.chance(3)) {
        deleted.push_back(tuple);
      } else {
        kept.push_back(file.tuples[tuple]);
      }
    }
    const TupleRows found = database.rows_of(0, deleted);
    for (std::size_t i = 0; i < deleted.size(); ++i) {
      ASSERT_TRUE(std::ranges::equal(found.of(i), file.lines[deleted[i]], {}, &SourceRow::row));
    }
    write_remaining(database, {{0, deleted}}, folder / "out", {});
    std::string remaining = file.top;
    for (std::size_t row = 0; row < file.texts.size(); ++row) {
      if (!std::ranges::binary_search(deleted, file.tuple_of_row[row])) remaining += file.texts[row];
    }
    const std::string copy = read("out/R.csv");
    ASSERT_TRUE(file.is_gzip ? copy.starts_with("\x1f\x8b") : copy == file.bytes(remaining));
    ASSERT_EQ(tuples_of(load({relation_of(person_and_city(), {{"filename", "out/R.csv"}})})), kept);
  }
}

TEST(Duplicates, EveryShortcutAgreesWithAMap) {
  std::mt19937 random(1);
  for (int round = 0; round < 400; ++round) {
    const Row rows = round % 100 == 0 ? 150'000 : random() % 300;
    std::vector<std::vector<ValueId>> columns(random() % 4 + (rows > 300 ? 2 : 0),
                                              std::vector<ValueId>(rows));
    for (auto& column : columns) {
      const ValueId range = 1 + random() % (rows > 300 ? 700 : 1U << (random() % 16));
      std::ranges::generate(column, [&] { return random() % range; });
      if (random() % 4 == 0) std::ranges::sort(column);
    }
    std::vector<std::vector<ValueId>> expected(columns.size());
    std::vector<std::pair<Row, Row>> repeats;
    std::vector<Row> first_rows;
    std::map<std::vector<ValueId>, Row> seen;
    for (Row row = 0; row < rows; ++row) {
      std::vector<ValueId> tuple(columns.size());
      for (std::size_t i = 0; i < tuple.size(); ++i) tuple[i] = columns[i][row];
      const auto [place, is_new] = seen.emplace(tuple, seen.size());
      if (!is_new) repeats.emplace_back(row, place->second);
      if (is_new) first_rows.push_back(row);
      for (std::size_t i = 0; is_new && i < tuple.size(); ++i) expected[i].push_back(tuple[i]);
    }
    const auto duplicates = data::remove_duplicates(columns, rows, {});
    ASSERT_EQ(columns, expected);
    ASSERT_TRUE(std::ranges::equal(duplicates, repeats, {},
                                   [](auto found) { return std::pair(found.row, found.tuple); }));
    for (Row tuple = 0; tuple < first_rows.size(); ++tuple)
      ASSERT_EQ(data::first_row_of(tuple, duplicates), first_rows[tuple]);
  }
}

}  // namespace
}  // namespace delprop::data_test
