#include "IpIpoptApplication.hpp"
#include "IpSolveStatistics.hpp"
#include "disc.hpp"
#include "library/fixtures.hpp"

namespace slcl::test {
namespace {

using namespace Ipopt;

class IpoptLayer : public testing::Test {
 protected:
  IpoptLayer() { options_->SetIntegerValue("print_level", 0); }

  void expect_solved(ApplicationReturnStatus status) {
    EXPECT_EQ(status, Solve_Succeeded);
    EXPECT_EQ(disc_->outcome, SUCCESS);
    EXPECT_THAT(disc_->x, Pointwise(DoubleNear(1e-6), {-1.0, -2.0, 1.0}));
    EXPECT_NEAR(disc_->lambda[0], disc_->sense / 2, 1e-6);
    EXPECT_NEAR(disc_->z_lower[2], disc_->sense, 1e-6);
    EXPECT_NEAR(app_->Statistics()->FinalObjective(), -4.0 * disc_->sense, 1e-6);
  }

  ApplicationReturnStatus optimize() { return app_->OptimizeTNLP(disc_); }

  const SmartPtr<IpoptApplication> app_ = IpoptApplicationFactory();
  const SmartPtr<OptionsList> options_ = app_->Options();
  const SmartPtr<Disc> disc_ = new Disc;
};

TEST_F(IpoptLayer, SolvesWithEverySubsolverAndEitherIndexStyle) {
  for (const std::string& name : subsolver_names()) {
    for (const auto style : {TNLP::C_STYLE, TNLP::FORTRAN_STYLE}) {
      *disc_ = Disc();
      disc_->style = style;
      ASSERT_TRUE(options_->SetStringValue("subsolver", name));
      expect_solved(optimize());
    }
  }
}

TEST_F(IpoptLayer, ANegativeObjectiveFactorMaximizesWithIpoptsSigns) {
  disc_->sense = -1.0;
  options_->SetNumericValue("obj_scaling_factor", -1.0);
  expect_solved(optimize());

  options_->SetStringValue("warm_start_init_point", "yes");
  expect_solved(optimize());
  EXPECT_EQ(app_->Statistics()->IterationCount(), 0);
}

TEST_F(IpoptLayer, SoDoesANegativeUserScaling) {
  disc_->sense = -1.0;
  disc_->objective_scale = -3.0;
  options_->SetStringValue("nlp_scaling_method", "user-scaling");
  expect_solved(optimize());
}

TEST_F(IpoptLayer, DerivativesAreApproximatedOnRequestOrWhenMissing) {
  disc_->has_hessian = false;
  expect_solved(optimize());
  EXPECT_EQ(disc_->hessian_calls, 1);

  *disc_ = Disc();
  options_->SetStringValue("hessian_approximation", "limited-memory");
  options_->SetStringValue("jacobian_approximation", "finite-difference-values");
  options_->SetStringValue("gradient_approximation", "finite-difference-values");
  expect_solved(optimize());
  EXPECT_EQ(disc_->hessian_calls + disc_->derivative_calls, 0);
}

TEST_F(IpoptLayer, TheThresholdOfInfinityCanBeMoved) {
  disc_->no_bound = 1.5;
  disc_->x = {1.0, 0.5, 1.2};
  options_->SetNumericValue("nlp_lower_bound_inf", -1.5);
  expect_solved(optimize());
}

TEST_F(IpoptLayer, TheFileWinsOverCallsBeforeAndAfterIt) {
  const TemporaryFolder folder;
  options_->SetIntegerValue("max_iter", 100);
  options_->SetStringValue("option_file_name", folder.write("my.opt", "max_iter 1\nresto.tol 1\nma57_pivtol 1d-4\n"));
  ASSERT_EQ(app_->Initialize(), Solve_Succeeded);
  options_->SetIntegerValue("max_iter", 200);
  EXPECT_EQ(optimize(), Maximum_Iterations_Exceeded);
  EXPECT_EQ(disc_->outcome, MAXITER_EXCEEDED);
  Index limit = 0;
  EXPECT_TRUE(options_->GetIntegerValue("max_iter", limit, ""));
  EXPECT_EQ(limit, 1);
}

TEST_F(IpoptLayer, ABadOptionIsRefusedAndLeavesNoTrace) {
  EXPECT_FALSE(options_->SetStringValue("mu_strategie", "adaptive"));
  EXPECT_FALSE(options_->SetNumericValue("tol", -1.0));
  EXPECT_FALSE(options_->SetStringValue("subsolver", "none-such"));
  std::istringstream file("max_iter 1\ntol many\n");
  EXPECT_EQ(app_->Initialize(file), Invalid_Option);
  expect_solved(optimize());
}

TEST_F(IpoptLayer, BarrierOptionsGetOneNotice) {
  options_->SetIntegerValue("print_level", 2);
  EXPECT_TRUE(options_->SetStringValue("mu_strategy", "adaptive") && options_->SetStringValue("linear_solver", "ma57"));
  EXPECT_TRUE(options_->SetStringValue("sb", "yes"));
  testing::internal::CaptureStdout();
  optimize();
  optimize();
  const std::string output = testing::internal::GetCapturedStdout();
  EXPECT_THAT(output, HasSubstr("no use for these Ipopt options: linear_solver, mu_strategy\n"));
  EXPECT_EQ(output.find("no use"), output.rfind("no use"));
}

TEST_F(IpoptLayer, FailuresHaveIpoptsStatuses) {
  disc_->radius_squared = -1.0;
  EXPECT_EQ(optimize(), Infeasible_Problem_Detected);
  disc_->observer = [](Index, auto*, auto*) { return false; };
  EXPECT_EQ(optimize(), User_Requested_Stop);
  disc_->observer = nullptr;
  disc_->on_objective = [] { return false; };
  EXPECT_EQ(optimize(), Invalid_Number_Detected);
  disc_->no_bound = -1.0;
  EXPECT_EQ(optimize(), Invalid_Problem_Definition);
  EXPECT_TRUE(IsNull(app_->Statistics()));
}

TEST_F(IpoptLayer, AnExceptionIsAStatusUnlessItIsWanted) {
  disc_->on_objective = []() -> bool { throw std::logic_error("mine"); };
  EXPECT_EQ(optimize(), NonIpopt_Exception_Thrown);
  EXPECT_FALSE(app_->RethrowNonIpoptException(true));
  EXPECT_THROW(optimize(), std::logic_error);
}

TEST_F(IpoptLayer, AWholeSolveMayNestInsideAnEvaluation) {
  disc_->on_objective = [this] { return app_->clone()->OptimizeTNLP(new Disc) == Solve_Succeeded; };
  expect_solved(optimize());
}

TEST_F(IpoptLayer, TheCallbackSeesEachIterationOnceWithItsIterateAndViolations) {
  options_->SetStringValue("nlp_scaling_method", "user-scaling");
  Index expected = 0;
  disc_->observer = [&](Index iteration, const IpoptData* data, IpoptCalculatedQuantities* quantities) {
    EXPECT_EQ(iteration, expected++);
    std::array<double, 3> x{}, z{}, scaled_x{}, complementarity{}, gradient{};
    double g = 0.0, lambda = 0.0, violation = 0.0;
    EXPECT_TRUE(disc_->get_curr_iterate(data, quantities, false, 3, x.data(), z.data(), nullptr, 1, &g, &lambda));
    EXPECT_TRUE(
        disc_->get_curr_iterate(data, quantities, true, 3, scaled_x.data(), nullptr, nullptr, 0, nullptr, nullptr));
    EXPECT_FALSE(disc_->get_curr_iterate(data, quantities, false, 2, x.data(), nullptr, nullptr, 0, nullptr, nullptr));
    EXPECT_TRUE(disc_->get_curr_violations(data, quantities, false, 3, nullptr, nullptr, complementarity.data(),
                                           nullptr, gradient.data(), 1, &violation, nullptr));
    EXPECT_NEAR(g, x[0] * x[0] + x[1] * x[1], 1e-12);
    EXPECT_EQ(scaled_x[1], 2.0 * x[1]);
    EXPECT_NEAR(gradient[1], 2.0 + 2.0 * lambda * x[1], 1e-12);
    EXPECT_EQ(complementarity[2], z[2] * (x[2] - 1.0));
    EXPECT_EQ(violation, std::max(0.0, g - 5.0));
    return true;
  };
  expect_solved(optimize());
  EXPECT_EQ(app_->Statistics()->IterationCount(), expected - 1);
}

TEST_F(IpoptLayer, ReoptimizingStartsFromTheProgramsOwnPoint) {
  optimize();
  const Index cold = app_->Statistics()->IterationCount();
  *disc_ = Disc();
  expect_solved(app_->ReOptimizeTNLP(disc_));
  EXPECT_EQ(app_->Statistics()->IterationCount(), cold);

  options_->SetStringValue("warm_start_init_point", "yes");
  disc_->radius_squared = 5 * 1.01 * 1.01;
  EXPECT_EQ(app_->ReOptimizeTNLP(disc_), Solve_Succeeded);
  EXPECT_NEAR(disc_->x[1], -2.02, 1e-6);
  EXPECT_LT(app_->Statistics()->IterationCount(), cold);
}

TEST_F(IpoptLayer, AfterAnExceptionTheProgramStillGetsTheLatestPoint) {
  int calls = 0;
  disc_->on_objective = [&]() -> bool { return ++calls < 3 ? true : throw std::logic_error("mine"); };
  const std::vector<double> start = disc_->x;
  EXPECT_EQ(optimize(), NonIpopt_Exception_Thrown);
  EXPECT_EQ(disc_->outcome, INTERNAL_ERROR);
  EXPECT_NE(disc_->x, start);
}

TEST_F(IpoptLayer, AFixedVariablesMultipliersStayNonnegativeWhenMaximizing) {
  struct Pinned : Disc {
    bool get_bounds_info(Index n, Number* x_l, Number* x_u, Index m, Number* g_l, Number* g_u) override {
      Disc::get_bounds_info(n, x_l, x_u, m, g_l, g_u);
      x_u[2] = x_l[2];
      return true;
    }
  };
  const SmartPtr<Pinned> pinned = new Pinned;
  pinned->sense = -1.0;
  options_->SetNumericValue("obj_scaling_factor", -1.0);
  ASSERT_EQ(app_->OptimizeTNLP(GetRawPtr(pinned)), Solve_Succeeded);
  EXPECT_EQ(pinned->z_lower[2], 0.0);
  EXPECT_NEAR(pinned->z_upper[2], 1.0, 1e-12);
}

TEST_F(IpoptLayer, EveryRegisteredOptionHasAType) {
  const SmartPtr<RegisteredOptions> known = app_->RegOptions();
  EXPECT_EQ(known->GetOption("tol")->Type(), OT_Number);
  EXPECT_EQ(known->GetOption("resto.max_iter")->Type(), OT_Integer);
  EXPECT_EQ(known->GetOption("ma57_pivot_order")->Type(), OT_Integer);
  EXPECT_EQ(known->GetOption("warm_start_init_point")->Type(), OT_String);
  EXPECT_EQ(known->GetOption("subsolver")->Type(), OT_String);
  EXPECT_TRUE(IsNull(known->GetOption("mu_strategie")));
  EXPECT_GT(app_->RegOptions()->RegisteredOptionsList().size(), 311U);
}

TEST_F(IpoptLayer, AHessianThatIsCountedButRefusedGetsAWarning) {
  const TemporaryFolder folder;
  options_->SetStringValue("output_file", folder.path("log"));
  disc_->has_hessian = false;
  expect_solved(optimize());
  EXPECT_THAT(folder.read("log"), HasSubstr("Warning: eval_h returned false when asked for the structure"));
}

TEST(IpoptJournals, AConsoleOfOnesOwnTakesTheLogAndFollowsPrintLevel) {
  const SmartPtr<IpoptApplication> app = new IpoptApplication(false);
  std::ostringstream shown;
  const SmartPtr<StreamJournal> console = new StreamJournal("console", J_ITERSUMMARY);
  console->SetOutputStream(&shown);
  ASSERT_TRUE(app->Jnlst()->AddJournal(GetRawPtr(console)));
  EXPECT_FALSE(app->Jnlst()->AddJournal(GetRawPtr(console)));

  testing::internal::CaptureStdout();
  app->OptimizeTNLP(new Disc);
  EXPECT_THAT(shown.str(), testing::AllOf(HasSubstr("early exit"), HasSubstr("Status       optimal")));
  shown.str("");
  app->Options()->SetIntegerValue("print_level", 1);
  app->OptimizeTNLP(new Disc);
  EXPECT_EQ(shown.str(), "Status       optimal: Optimal solution found.\n");
  EXPECT_EQ(testing::internal::GetCapturedStdout(), "");
}

TEST_F(IpoptLayer, FilesTakeTheLogAndTheListOfOptionsAtTheirOwnLevels) {
  const TemporaryFolder folder;
  ASSERT_TRUE(IsValid(app_->Jnlst()->AddFileJournal("mine", folder.path("mine"), J_ERROR)));
  options_->SetStringValue("output_file", folder.path("log"));
  options_->SetStringValue("print_user_options", "yes");
  options_->SetStringValue("file_append", "yes");
  expect_solved(optimize());
  const std::string first = folder.read("log");
  EXPECT_THAT(first, testing::AllOf(HasSubstr("print_level = 0"), HasSubstr("early exit")));
  EXPECT_THAT(folder.read("mine"), testing::AllOf(HasSubstr("Status       optimal"), Not(HasSubstr("early exit"))));
  expect_solved(optimize());
  EXPECT_THAT(folder.read("log"), testing::StartsWith(first + "Options set"));
}

TEST(SmartPointer, TheLastOwnerDeletes) {
  auto token = std::make_shared<int>();
  SmartPtr<Disc> first = new Disc;
  first->on_objective = [token] { return true; };
  SmartPtr<const TNLP> second = GetRawPtr(first);
  EXPECT_TRUE(first == second);
  first = nullptr;
  EXPECT_EQ(token.use_count(), 2);
  second = first;
  EXPECT_EQ(token.use_count(), 1);
}

}  // namespace
}  // namespace slcl::test
