// The example of a third-party subsolver, used as its users would.
#include <gtest/gtest.h>

#include "hs071/hs071.hpp"
#include "slcl/solver.hpp"

namespace {

slcl::Options example_options() {
  slcl::Options options;
  options.read_file(OPTIONS_FILE).set("subsolver_path", MODULE_FOLDER).set("print_level", "0");
  return options;
}

TEST(ThirdPartySubsolver, IsPickedInAnOptionsFileAndSolves) {
  Hs071 problem;
  const slcl::Result result = slcl::solve(problem, example_options());
  ASSERT_EQ(result.status, slcl::Status::optimal) << result.message;
  EXPECT_EQ(result.subsolver, "projected-gradient");
  EXPECT_NEAR(result.objective, 17.0140173, 1e-6);
  EXPECT_NEAR(result.lambda[0], -0.55229366, 1e-6);
  EXPECT_NEAR(result.lambda[1], 0.16146856, 1e-6);
  EXPECT_EQ(result.counts.hessian, 0);
}

TEST(ThirdPartySubsolver, HasItsOptionsChecked) {
  EXPECT_NO_THROW(example_options().validate());
  EXPECT_THROW(example_options().set("projected_gradient_weight", "0").validate(), slcl::Error);
}

}  // namespace
