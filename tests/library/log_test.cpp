#include "fixtures.hpp"
#include "hs071/hs071.hpp"

namespace slcl::test {
namespace {

TEST(Log, ALentOneTakesEverySolveAndLeavesTheSummaryToItsOwner) {
  std::string shown;
  int highest_level = 0;
  Log log(Options{{"print_level", "3"}}, [&](int level, std::string_view text) {
    shown.append(text).append("\n");
    highest_level = std::max(highest_level, level);
  });
  Hs071 nlp;
  Solver solver(quiet());
  solver.log_to(&log);
  const Result result = solver.solve(nlp);
  EXPECT_THAT(shown, testing::AllOf(HasSubstr("Variables    4"), Not(HasSubstr("Status"))));
  log.summary(result);
  EXPECT_THAT(shown, HasSubstr("Status       optimal"));
  EXPECT_EQ(highest_level, 3);

  shown.clear();
  solver.log_to(nullptr);
  solver.solve(nlp);
  EXPECT_EQ(shown, "");
}

}  // namespace
}  // namespace slcl::test
