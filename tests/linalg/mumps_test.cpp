// What the wrapper makes of MUMPS's failures. A script stands in for the library.
#include <gmock/gmock.h>

#include <functional>

#include "backends/mumps_calls.hpp"
#include "linalg/factorization.hpp"

namespace slcl::mumps {

extern "C" Factorization* slcl_mumps_v1(const CompressedRows& pattern);

namespace {

std::function<int(int spare_workspace)> code_of_factorization;

Inertia factorize(std::function<int(int)> script) {
  code_of_factorization = std::move(script);
  const std::unique_ptr<Factorization> mumps(slcl_mumps_v1({{0, 1}, {0}}));
  return mumps->factorize(std::vector{-1.0}, {1e-10, 0, 1});
}

TEST(Mumps, GetsMoreWorkspaceUntilItHasEnough) {
  const Inertia inertia = factorize([](int spare) { return spare < 1000 ? -9 : 0; });
  EXPECT_EQ(inertia.negative, 1);
  EXPECT_EQ(inertia.zero, 0);
}

TEST(Mumps, OtherFailuresKeepTheirMeaning) {
  using testing::HasSubstr;
  using testing::ThrowsMessage;
  EXPECT_EQ(factorize([](int) { return -10; }).zero, 1);
  EXPECT_THROW(factorize([](int) { return -13; }), std::bad_alloc);
  EXPECT_THAT([] { factorize([](int) { return -9; }); },
              ThrowsMessage<FactorizationFailure>(HasSubstr("MUMPS failed for lack of workspace")));
  EXPECT_THAT([] { factorize([](int) { return -51; }); },
              ThrowsMessage<FactorizationFailure>(HasSubstr("INFOG(1) = -51")));
}

}  // namespace

void call(DMUMPS_STRUC_C& instance, Job job) {
  instance.infog[0] = job == Job::factorize ? code_of_factorization(instance.icntl[13]) : 0;
  instance.infog[11] = 1;
}

}  // namespace slcl::mumps
