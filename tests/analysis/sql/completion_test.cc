#include "analysis/sql/completion.h"

#include <gmock/gmock.h>

#include "tests/analysis/sql/shop.h"

namespace delprop {
namespace {

/// What may be inserted at the ^.
std::vector<std::string> offered(std::string text) {
  const auto offset = static_cast<std::uint32_t>(text.find('^'));
  const Document document = shop_document(text.erase(offset, 1));
  std::vector<std::string> texts;
  for (const sql::Suggestion& item : sql::complete(text, offset, document.schema()).items)
    texts.push_back(item.text);
  return texts;
}

TEST(SqlCompletion, OffersTablesWhereOneMayStand) {
  for (const char* text : {"select * from ^", "select * from line, or^", "select * from line join \"O^"})
    EXPECT_THAT(offered(text), testing::IsSupersetOf({"orders", "\"Odd Name\""})) << text;
}

TEST(SqlCompletion, OffersTheColumnsOfAnUnfinishedStatement) {
  EXPECT_THAT(offered("select * from line; select o.^ from orders as o, product"),
              testing::ElementsAre("id", "customer", "day"));
  EXPECT_THAT(offered("select extract(year from d^) from orders o"),
              testing::ElementsAre("id", "customer", "day", "o"));
}

TEST(SqlCompletion, IsSilentInCommentsAndStrings) {
  for (const char* text :
       {"select * from line -- pr^", "select * from line where 'p^' = 1", "select * from line; ^"})
    EXPECT_THAT(offered(text), testing::IsEmpty()) << text;
}

TEST(SqlCompletion, FindsATableByItsNameOrAlias) {
  const Document document = shop_document("select o.id from orders o");
  EXPECT_EQ(sql::table_at(document.text(), 7, document.schema())->table->name.back(), "orders");
  EXPECT_EQ(sql::table_at(document.text(), 19, document.schema())->span, (Span{17, 23}));
  EXPECT_FALSE(sql::table_at(document.text(), 10, document.schema()));
}

}  // namespace
}  // namespace delprop
