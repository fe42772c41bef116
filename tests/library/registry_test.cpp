#include "fixtures.hpp"
#include "hs071/hs071.hpp"

namespace slcl::test {
namespace {

// Registering is for the whole process, so these run in a child, and the other tests see only the bundled subsolvers.
void expect_in_child(const std::function<void()>& checks) {
  const auto run = [&] {
    checks();
    _exit(testing::Test::HasFailure() ? 1 : 0);
  };
  EXPECT_EXIT(run(), testing::ExitedWithCode(0), "");
}

TEST(RegistryDeathTest, AFactoryFromTheProcessIsUsedWithItsOwnOptions) {
  expect_in_child([] {
    const OptionSpec depth{
        .name = "my_depth", .type = OptionSpec::Type::integer, .default_value = "4", .help = "", .lower = 1};
    const std::vector<SubsolverFactory> bundled = available_subsolvers();
    SubsolverFactory mine = *std::ranges::find(bundled, "interior", &SubsolverFactory::name);
    long seen = 0;
    mine.name = "mine";
    mine.options = {depth};
    mine.create = [&, create = mine.create](const Traits& traits, const Options& options) {
      seen = options.integer(depth);
      return create(traits, options);
    };
    register_subsolver(mine);

    Hs071 problem;
    EXPECT_EQ(solve(problem, quiet("Mine")).subsolver, "mine");
    EXPECT_EQ(seen, 4);
    EXPECT_NEAR(solve(problem, quiet("mine").set("my_depth", 9)).objective, hs071_optimum, 1e-6);
    EXPECT_EQ(seen, 9);
    EXPECT_THAT(error_from([] { Options{{"my_depth", "0"}}.validate(); }), HasSubstr("at least 1"));
    EXPECT_THAT(error_from([] { Options{{"my_dept", "2"}}.validate(); }), HasSubstr("did you mean my_depth?"));
    EXPECT_THAT(error_from([&] { register_subsolver(mine); }), HasSubstr("is taken"));
  });
}

TEST(Registry, ABundledNameOrAnEmptyFactoryIsRefused) {
  EXPECT_THAT(error_from([] { register_subsolver(available_subsolvers().front()); }), HasSubstr("is taken"));
  EXPECT_THAT(error_from([] { register_subsolver({}); }), HasSubstr("needs a name"));
}

TEST(Registry, AModuleThatCannotBeLoadedGivesThePathTheReasonAndTheNames) {
  const TemporaryFolder folder;
  const std::string path = folder.write("slcl-broken.so", std::string(200, 'x'));
  const std::string message =
      error_from([&] { quiet("broken").set("subsolver_path", "/none:" + folder.path()).validate(); });
  EXPECT_THAT(message, testing::AllOf(HasSubstr(path), HasSubstr("invalid ELF header"), HasSubstr("interior")));
  EXPECT_THAT(error_from([&] { quiet(folder.path("none.so")).validate(); }), HasSubstr("No such file"));
}

TEST(Registry, ALibraryWithoutTheEntryPointIsNoModule) {
  EXPECT_THAT(error_from([] { quiet(PLAIN_LIBRARY).validate(); }), HasSubstr("no entry point slcl_subsolver_v1"));
}

}  // namespace
}  // namespace slcl::test
