#include "newton/inertia_correction.hpp"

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

TEST(InertiaCorrection, ShiftsOnlyForCurvatureAlongTheRows) {
  KktMatrix kkt = one_row_matrix();
  for (const double along : {1.0, -2.0}) {
    Patience patience(endless);
    InertiaCorrection correction(1e-12);
    const auto fill = [&](double shift, double regularization) -> KktMatrix& {
      std::ranges::copy(std::array{-1e3 + shift, along + shift, 1.0, -regularization}, kkt.entries().begin());
      return kkt;
    };
    ASSERT_TRUE(correction.factorize(fill, patience));
    EXPECT_EQ(correction.shift(), along > 0.0 ? 0.0 : 100.0);
  }
}

TEST(InertiaCorrection, RegularizesALostRowEvenFromZero) {
  KktMatrix kkt = one_row_matrix();
  Patience patience(endless);
  InertiaCorrection correction(0.0);
  const auto fill = [&](double shift, double regularization) -> KktMatrix& {
    std::ranges::copy(std::array{1.0 + shift, 1.0 + shift, 0.0, 1e-13 - regularization}, kkt.entries().begin());
    return kkt;
  };
  EXPECT_TRUE(correction.factorize(fill, patience));
  EXPECT_EQ(correction.regularization(), 1e-12);
  EXPECT_EQ(correction.shift(), 0.0);
}

}  // namespace
}  // namespace slcl
