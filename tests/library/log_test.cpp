#include <iterator>
#include <sstream>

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

/// The words of each line of the table.
std::vector<std::vector<std::string>> table_of(Options options, int print_level) {
  std::vector<std::vector<std::string>> table;
  Log log(Options().set("print_level", print_level), [&](int level, std::string_view text) {
    std::istringstream words{std::string(text)};
    if (level >= 5) table.emplace_back(std::istream_iterator<std::string>(words), std::istream_iterator<std::string>());
  });
  Hs071 nlp;
  Solver solver(std::move(options));
  solver.log_to(&log);
  solver.solve(nlp);
  return table;
}

// At (1, 5, 5, 1) the gradient is (12, 1, 2, 11), and only the first and last entries press on an active bound.
TEST(Log, ShowsAStartOnItsBoundsAsNotStationary) {
  const auto table = table_of(quiet(), 5);
  EXPECT_EQ(table[0][4], "station");
  EXPECT_EQ(std::stod(table[1][4]), 1.0);
  EXPECT_LT(std::stod(table.back()[4]), 1e-7);
  EXPECT_EQ(table[0].back(), "sigma");
}

TEST(Log, ShowsEachSubsolversStepsAtLevelSix) {
  for (const std::string& name : subsolver_names()) {
    for (const bool accelerate : {true, false}) {
      SCOPED_TRACE(name);
      const auto table = table_of(quiet(name).set("accelerate", accelerate), 6);
      EXPECT_THAT(std::span(table[0]).last(4), testing::ElementsAre("length", "trials", "regul", "mu"));
      EXPECT_THAT(std::span(table[1]).last(5), testing::ElementsAre("-", "-", "-", "-", "start"));
      const std::vector<std::string>& first_step = table[2];
      EXPECT_GT(std::stod(first_step[9]), 0.0);
      EXPECT_GE(std::stoi(first_step[10]), 1);
      EXPECT_EQ(first_step[12] != "-", name == "interior");
    }
  }
}

}  // namespace
}  // namespace slcl::test
