#include "daemon/rpc/uri.h"

#include <gtest/gtest.h>

namespace delprop::rpc {
namespace {

TEST(Uri, IsDecodedInEverySpelling) {
  EXPECT_EQ(path_of_uri("file:///c%3A/my%20work/caf%c3%A9+1.dl"), "/c:/my work/café+1.dl");
  EXPECT_EQ(path_of_uri("FILE://localhost/a"), "/a");
  EXPECT_EQ(path_of_uri("file:/100%/%4"), "/100%/%4");
}

TEST(Uri, NamesNoPathUnlessItIsALocalFile) {
  for (const char* uri : {"untitled:Untitled-1", "file://host/a", "file:///a%00b", "git:/a", ""}) {
    EXPECT_EQ(path_of_uri(uri), "") << uri;
  }
}

TEST(Uri, CarriesAnyPath) {
  EXPECT_EQ(uri_of_path("/a b/é#?%41"), "file:///a%20b/%C3%A9%23%3F%2541");
  EXPECT_EQ(path_of_uri(uri_of_path("/a b/é#?%41")), "/a b/é#?%41");
}

}  // namespace
}  // namespace delprop::rpc
