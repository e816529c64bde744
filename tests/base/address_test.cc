#include "base/address.h"

#include <gtest/gtest.h>

namespace delprop {
namespace {

TEST(Address, ReadsEachPart) {
  const Address address =
      *Address::parse("Trino://a%20b:p%40ss@[::1]:8443/hive/my%2Fschema?SSL=true&accessToken=t");
  EXPECT_EQ(address.scheme, "trino");
  EXPECT_EQ(address.user, "a b");
  EXPECT_EQ(address.host, "[::1]:8443");
  EXPECT_EQ(address.path, (std::vector<std::string>{"hive", "my/schema"}));
  EXPECT_EQ(address.options, (std::map<std::string, std::string>{{"ssl", "true"}}));
  EXPECT_EQ(address.secrets,
            (std::map<std::string, std::string>{{"accesstoken", "t"}, {"password", "p@ss"}}));
  EXPECT_EQ(address.shown, "trino://a%20b@[::1]:8443/hive/my%2Fschema?SSL=true");
}

TEST(Address, HidesAPasswordWhateverItHolds) {
  for (const std::string password :
       {"x", "a@b", "a/b", "a:b", "a?b", "a?b=c", "a&b", "50%", "%zz", "a#b", "12/"}) {
    for (const std::string& text : {"postgresql://me:" + password + "@host:5/db?sslmode=require",
                                    "postgresql://me@host:5/db?password=" + password + "&sslmode=require"}) {
      EXPECT_EQ(Address::parse(text)->secrets.at("password"), password) << text;
      EXPECT_EQ(without_password(text), "postgresql://me@host:5/db?sslmode=require") << text;
    }
  }
  EXPECT_EQ(without_password("postgresql://host?password=a@b"), "postgresql://host");
  EXPECT_EQ(without_password("jdbc:trino://me:secret@host/a"), "jdbc:trino://me@host/a");
  EXPECT_EQ(without_password("host=a password=secret"), "host=a password=...");
}

TEST(Address, LeavesOtherTextAlone) {
  for (const char* text : {"", "shop.db", "a@b:c/d", "postgresql:///shop", "postgresql://h:5/d?user=a@b"})
    EXPECT_EQ(without_password(text), text);
  EXPECT_FALSE(is_address("folder/a://b"));
}

}  // namespace
}  // namespace delprop
