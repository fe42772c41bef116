#include "newton/convexifier.hpp"

#include <gtest/gtest.h>

#include <array>

#include "linalg/matrices.hpp"

namespace slcl {
namespace {

constexpr int endless = 30;  // So many trials suggest an endless loop.

/// One row on the first of two variables, which have no mixed derivative.
KktMatrix one_row_matrix() {
  static constexpr std::array start{0, 1};
  static constexpr std::array column{0};
  return {2, {}, {start, column}, {}};
}

TEST(Convexifier, ShiftsOnlyForCurvatureAlongTheRows) {
  KktMatrix kkt = one_row_matrix();
  for (const double along : {1.0, -2.0}) {
    Patience patience(endless);
    Convexifier convexifier(1e-12);
    const auto fill = [&](double shift, double softness) -> KktMatrix& {
      std::ranges::copy(std::array{-1e3 + shift, along + shift, 1.0, -softness}, kkt.entries().begin());
      return kkt;
    };
    ASSERT_TRUE(convexifier.factorize(fill, patience));
    EXPECT_EQ(convexifier.shift(), along > 0.0 ? 0.0 : 100.0);
  }
}

TEST(Convexifier, SoftensALostRowEvenFromNoSoftness) {
  KktMatrix kkt = one_row_matrix();
  Patience patience(endless);
  Convexifier convexifier(0.0);
  const auto fill = [&](double shift, double softness) -> KktMatrix& {
    std::ranges::copy(std::array{1.0 + shift, 1.0 + shift, 0.0, 1e-13 - softness}, kkt.entries().begin());
    return kkt;
  };
  EXPECT_TRUE(convexifier.factorize(fill, patience));
  EXPECT_EQ(convexifier.softness(), 1e-12);
  EXPECT_EQ(convexifier.shift(), 0.0);
}

}  // namespace
}  // namespace slcl
