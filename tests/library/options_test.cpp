#include <random>

#include "fixtures.hpp"
#include "hs071/hs071.hpp"

namespace slcl::test {
namespace {

using namespace std::string_literals;

OptionSpec spec(const std::string& name) {
  const std::vector<OptionSpec> specs = core_options();
  return *std::ranges::find(specs, name, &OptionSpec::name);
}

Options parsed(const std::string& text) { return Options().read_text(text, "a.opt"); }

std::string complaint(const std::string& text) {
  return error_from([&] { parsed(text).validate(); });
}

std::string widened(const std::string& text, int width, bool big_endian) {
  std::string bytes;
  for (const char letter : text) {
    const std::string zeros(width - 1, '\0');
    bytes += big_endian ? zeros + letter : letter + zeros;
  }
  return bytes;
}

TEST(OptionsFile, EveryWayOfSavingItGivesTheSameSettings) {
  const std::string clean = "tol 1e-7\nalgorithm bcl\n";
  for (const std::string& text : {
           clean,
           "\xEF\xBB\xBF" + clean,
           "\xFF\xFE" + widened(clean, 2, false),
           "\xFE\xFF" + widened(clean, 2, true),
           "\xFF\xFE\0\0"s + widened(clean, 4, false),
           "\0\0\xFE\xFF"s + widened(clean, 4, true),
           widened(clean, 2, false),
           widened(clean, 2, true),
           "tol 1e-7\r\nalgorithm bcl\r\n"s,
           "tol 1e-7\ralgorithm bcl\r"s,
           "\ttol\t1e-7\t\n\n  algorithm   bcl"s,
           "TOL 1E-7\nAlgorithm BCL\n"s,
           "tol = 1d-7\nalgorithm=bcl\n"s,
           "tol +1.0D-07 # caf\xE9\n#tol 1\nalgorithm \"bcl\"#\n\x1A"s,
           "tol 0.0000001 algorithm bcl"s,
           "tol\u00A01e\u22127\nalgorithm \u201Cbcl\u201D\n"s,
       }) {
    const Options options = parsed(text);
    EXPECT_EQ(options.entries().size(), 2) << text;
    EXPECT_EQ(options.real(spec("tol")), 1e-7) << text;
    EXPECT_EQ(options.text(spec("algorithm")), "bcl") << text;
  }
}

TEST(OptionsFile, FaultsNameTheFileTheLineAndTheCure) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"\n\nmax_itr 5", "a.opt:3: unknown option \"max_itr\"; did you mean max_iter?"},
      {"tolerance 1e-6", "did you mean tol?"},
      {"\r\ntol 0,001", "a.opt:2: option tol cannot be \"0,001\": write a decimal point in place of a decimal comma"},
      {"tol 0", "it must be above 0"},
      {"tol nan", "it must be a number"},
      {"tol 1e-8x", "it must be a number"},
      {"tol 1e999", "beyond the range"},
      {"max_iter 2.5", "a whole number"},
      {"max_iter inf", "its size must be at most"},
      {"print_level 13", "at most 12"},
      {"accelerate perhaps", "yes or no"},
      {"hessian_approximation limited_memory", "did you mean limited-memory?"},
      {"subsolver interor", "a.opt:1: there is no subsolver \"interor\""},
      {"tol\nmax_iter 5", "a.opt:1: \"tol\" has no value"},
      {"= 5", "a name is missing"},
      {"output_file \"a b", "closing quote"},
      {"\x7F"
       "ELF\x02\0\0\0"s,
       "binary file"},
  };
  for (const auto& [text, message] : cases) EXPECT_THAT(complaint(text), HasSubstr(message));
}

TEST(OptionsFile, QuotesKeepSpacesAndHashes) {
  EXPECT_EQ(parsed("output_file \"My Log #1.txt\"").text(spec("output_file")), "My Log #1.txt");
}

TEST(OptionsFile, TheFirstOfTwoSettingsWinsWithAWarning) {
  Options options = quiet().read_text("max_iter 7\nmax_iter 9\n", "a.opt");
  EXPECT_EQ(options.integer(spec("max_iter")), 7);
  Hs071 problem;
  EXPECT_THAT(log_of(problem, options),
              HasSubstr("Warning: a.opt:2: max_iter is set again; the value at a.opt:1 stands"));
}

TEST(OptionsFile, UnreadableAndEndlessFilesAreRefused) {
  const TemporaryFolder folder;
  EXPECT_THAT(error_from([&] { Options().read_file(folder.path("none")); }), HasSubstr("none: No such file"));
  EXPECT_THAT(error_from([&] { Options().read_file(folder.path()); }), HasSubstr("Is a directory"));
  EXPECT_THAT(error_from([&] { Options().read_file("/dev/zero"); }), HasSubstr("at most 1 MiB"));
}

TEST(OptionsFile, MutationsGiveSettingsOrAnErrorThatNamesTheFile) {
  std::minstd_rand random(7);
  int accepted = 0;
  for (int trial = 0; trial < 2000; ++trial) {
    std::string text = "tol 1e-8 # tight\nmax_iter = 50\r\noutput_file \"a b\"\n";
    for (int edit = 0; edit <= trial % 4; ++edit) text[random() % text.size()] = static_cast<char>(random());
    const std::string message = complaint(text);
    accepted += message == "no error" ? 1 : 0;
    EXPECT_TRUE(message == "no error" || message.starts_with("a.opt")) << message;
  }
  EXPECT_GT(accepted, 100);
}

TEST(Options, ALaterCallOverridesAnEarlierOne) {
  const TemporaryFolder folder;
  Options options{{"max_iter", "1"}, {"tol", "0.5"}};
  options.set("option_file_name", folder.write("a.opt", "max_iter 2\ntol 0.25\n")).set("Max_Iter", 3);
  EXPECT_EQ(options.integer(spec("max_iter")), 3);
  EXPECT_EQ(options.real(spec("tol")), 0.25);
}

TEST(Options, TypedValuesSurviveTheirText) {
  const Options options = Options().set("tol", 1.0 / 3.0).set("max_iter", 1000000).set("accelerate", false);
  EXPECT_EQ(options.real(spec("tol")), 1.0 / 3.0);
  EXPECT_EQ(options.integer(spec("max_iter")), 1000000);
  EXPECT_FALSE(options.boolean(spec("accelerate")));
}

TEST(Options, EveryDefaultIsAValidValue) {
  Options options;
  for (const OptionSpec& option : core_options()) options.set(option.name, option.default_value);
  EXPECT_EQ(error_from([&] { options.validate(); }), "no error");
  EXPECT_EQ(Options().real(spec("tol")), 1e-8);
}

TEST(Options, ABadOneStopsTheSolveBeforeAnyEvaluation) {
  SketchNlp nlp = parabola();
  EXPECT_THROW(solve(nlp, {{"tol", "-1"}}), Error);
  EXPECT_THROW(solve(nlp, quiet().set("output_file", "/no/such/folder/log")), Error);
  EXPECT_TRUE(nlp.points.empty());
}

TEST(Options, TheLibraryReadsNoFileUnasked) {
  const TemporaryFolder folder;
  folder.write("slcl.opt", "max_iter 0\n");
  const auto home = std::filesystem::current_path();
  std::filesystem::current_path(folder.path());
  Hs071 problem;
  const Result result = solve(problem, quiet());
  std::filesystem::current_path(home);
  EXPECT_EQ(result.status, Status::optimal);
}

TEST(Log, PrintLevelsAddLinesInTurn) {
  Hs071 problem;
  const auto log = [&](int level) { return log_of(problem, quiet().set("file_print_level", level)); };
  EXPECT_EQ(log(0), "");
  EXPECT_THAT(log(1), testing::MatchesRegex("Status +optimal[^\n]*\n"));
  EXPECT_THAT(log(3),
              testing::AllOf(HasSubstr("Objective    17.01401"), HasSubstr("factorization"), Not(HasSubstr("sigma"))));
  EXPECT_THAT(log(5), testing::AllOf(HasSubstr("sigma"), HasSubstr("  start\n")));
}

TEST(Log, EveryMinorIsShownAtLevelSix) {
  Hs071 problem;
  Options options = quiet().set("accelerate", false);
  EXPECT_THAT(log_of(problem, options.set("file_print_level", 6)), HasSubstr("  minor\n"));
}

}  // namespace
}  // namespace slcl::test
