#include "base/decimal.h"

#include <gtest/gtest.h>

namespace delprop {
namespace {

TEST(Decimal, HasOneTextForEachNumber) {
  for (const auto& [spelt, plain] : {std::pair{"0.50", "0.5"},
                                     {"+010", "10"},
                                     {"-.5e-2", "-0.005"},
                                     {"-0.0", "0"},
                                     {"1e3", "1000"},
                                     {"100.", "100"},
                                     {"1200E-2", "12"}}) {
    EXPECT_EQ(Decimal::parse(spelt)->text(), plain);
  }
}

TEST(Decimal, RefusesWhatIsNoNumber) {
  for (const char* text : {"", "-", ".", "1.2.3", "0x10", "1e", "1e--1", "1e4001", "1 ", "nan"}) {
    EXPECT_FALSE(Decimal::parse(text)) << text;
  }
}

TEST(Decimal, ComparesEveryDigit) {
  EXPECT_TRUE(*Decimal::parse("89441000300000000001") < *Decimal::parse("89441000300000000001.0001"));
  EXPECT_TRUE(*Decimal::parse("-2") < *Decimal::parse("-1.99"));
  EXPECT_TRUE(*Decimal::parse("2.50") == *Decimal::parse("25e-1"));
}

}  // namespace
}  // namespace delprop
