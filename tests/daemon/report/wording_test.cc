#include <gtest/gtest.h>

#include <nlohmann/json.hpp>
#include <random>

#include "base/escape.h"
#include "daemon/report/numbers.h"
#include "engine/options.h"

namespace delprop {
namespace {

TEST(Escape, KeepsTextAsTextInEachFormat) {
  EXPECT_EQ(escape_terminal("é\x1b[0m\n\xff"), "é\\x1b[0m\\n\\xff");
  EXPECT_EQ(escape_xml("<a b='&'>"), "&#60;a b=&#39;&#38;&#39;&#62;");
  EXPECT_EQ(escape_markdown("[a](b)|*"), "\\[a\\](b)\\|\\*");
}

TEST(Escape, AnyBytesMakeValidJsonAndValidTextComesBack) {
  std::mt19937 random(1);
  for (int round = 0; round < 5000; ++round) {
    std::string bytes(random() % 8, ' ');
    for (char& byte : bytes) byte = static_cast<char>(random());
    std::string json;
    append_json_string(json, bytes);
    const auto decoded = nlohmann::json::parse(json).get<std::string>();
    EXPECT_TRUE(decoded == bytes || decoded.find("\uFFFD") != std::string::npos) << json;
  }
}

TEST(Escape, ShortensByCellsAndNeverInsideACharacter) {
  EXPECT_EQ(display_width("名e\u0301"), 3);
  EXPECT_EQ(shorten("名名名", 6), "名名名");
  EXPECT_EQ(shorten("名名名", 4), "名…");
}

TEST(Numbers, ReadWell) {
  EXPECT_EQ(group_digits("1234567.8912"), "1,234,567.8912");
  EXPECT_EQ(cost_text(5, 2), "0.05");
  EXPECT_EQ(cost_text(1000, 2), "10");
  EXPECT_EQ(cost_text(0, 2), "0");
  EXPECT_EQ(compact_number(12500), "12.5k");
  EXPECT_EQ(compact_number(999999), "1M");
  EXPECT_EQ(compact_number(2e18L), "2e18");
}

TEST(Numbers, NeverRoundToNoneOrAll) {
  EXPECT_EQ(percent_text(0), "0%");
  EXPECT_EQ(percent_text(1e-9L), "<0.1%");
  EXPECT_EQ(percent_text(0.99999L), ">99.9%");
  EXPECT_EQ(percent_text(1), "100%");
}

TEST(Numbers, SizesTakeBinaryUnits) {
  EXPECT_EQ(parse_size("1000"), 1000);
  EXPECT_EQ(parse_size("512m"), 512 << 20);
  EXPECT_EQ(parse_size("1.5 GiB"), 3 << 29);
  for (const char* wrong : {"", "0", "-1G", "G", "4X", "1e3", "nan", "99999999T"})
    EXPECT_FALSE(parse_size(wrong)) << wrong;
}

}  // namespace
}  // namespace delprop
