#include "solve/runner.hpp"

#include "solve/saddle.hpp"

namespace slcl {
namespace {

/// How many minors a run may take before another gets its turn. Few runs that succeed need as many.
struct Budget {
  long base;
  long for_each_variable_or_row;
  long for_polishing;
};
constexpr Budget newton_budget{.base = 500, .for_each_variable_or_row = 1, .for_polishing = 50};
constexpr Budget quasi_newton_budget{.base = 2000, .for_each_variable_or_row = 20, .for_polishing = 500};

long budget(const Launch& launch, int model_size, HessianUse hessian_use) {
  const Budget& budget = hessian_use == HessianUse::none ? quasi_newton_budget : newton_budget;
  if (launch.purpose == Purpose::polish) return budget.for_polishing;
  return (budget.base + budget.for_each_variable_or_row * model_size) << launch.doublings;
}

/// Yields only to the user's limits, and not because the run has ended.
class LimitWatcher final : public Supervisor {
 public:
  explicit LimitWatcher(const Progress& progress) : limits_(progress.limits()) {}

  bool should_stop(const Iterate& /*iterate*/) override { return must_yield(); }
  Verdict judge(const Trial& /*trial*/) override { return Verdict::abandon; }
  bool must_yield() override { return limits_.reached().has_value(); }

 private:
  const Limits& limits_;
};

bool needs_hessian(const Candidate& candidate) { return candidate.factory->needs_hessian; }

}  // namespace

Runner::Runner(CheckedNlp& nlp, Progress& progress, Log& log, const Settings& settings, const Options& options,
               const Factories& factories, Setup& setup)
    : nlp_(nlp),
      progress_(progress),
      log_(log),
      settings_(settings),
      options_(options),
      factories_(factories),
      setup_(setup),
      candidates_(rank(factories, traits_of(nlp.data(), *setup.layout, settings), settings)),
      has_hessian_(nlp.data().has_hessian) {}

void Runner::drop_hessian() {
  has_hessian_ = false;
  std::erase_if(candidates_, needs_hessian);
}

bool Runner::may_difference_hessian() const {
  return settings_.hessian_differences && !is_textbook() && !nlp_.data().has_hessian && !nlp_.is_differenced() &&
         any_takes_hessian(factories_);
}

void Runner::adopt_hessian() {
  has_hessian_ = true;
  setup_.layout = std::make_shared<Layout>(nlp_.data(), Scope::whole);
  candidates_ = rank(factories_, traits_of(nlp_.data(), *setup_.layout, settings_), settings_);
}

Ending Runner::run_on(Scope scope, const UserPoint& start) {
  Setup setup{std::make_shared<Layout>(nlp_.data(), scope), setup_.sizes};
  choose(candidate(0), setup);
  return run({Purpose::first, start}, setup).ending;
}

RunResult Runner::run(const Launch& launch, Setup& setup) {
  const bool is_warm = launch.start == Start::warm;
  if (!setup.sizes) setup.sizes = Sizes::at(nlp_, launch.point, occasion_of(launch.start));
  const bool scales = settings_.nlp_scaling_method == ScalingMethod::automatic;
  Model model(nlp_, *setup.layout, scales ? Scaling::of(*setup.sizes) : Scaling::none(nlp_.data()));
  std::vector<double> y(model.rows(), 0.0);
  if (is_warm) model.from_user_multipliers(launch.lambda, y);

  const HessianUse use = hessian_use(*setup.factory);
  const long minors = is_textbook() ? settings_.max_iter : budget(launch, model.variables() + model.rows(), use);
  progress_.begin_run(setup.factory->name, *setup.sizes, use, minors);
  OuterLoop loop({model, *setup.subsolver, progress_, settings_}, model.adopt(launch.point), y, launch.start,
                 is_textbook() ? Pace::textbook : launch.pace);
  try {
    const Ending ending = loop.solve();
    const bool may_be_saddle = ending == Ending::solved && use != HessianUse::none &&
                               setup.layout->scope == Scope::whole && !loop.rules_out_saddle();
    if (!may_be_saddle) return {ending};
    LimitWatcher watcher(progress_);
    return {ending, find_way_off_saddle(model, progress_.latest().point,
                                        {settings_.factorization, settings_.threads, settings_.kkt_folder}, watcher)};
  } catch (const FactorizationFailure& failure) {
    progress_.blame(failure.what());
    return {Ending::factorization_failed};
  }
}

void Runner::choose(const Candidate& candidate, Setup& setup) const {
  Traits traits = traits_of(nlp_.data(), *setup.layout, settings_);
  traits.has_hessian = hessian_use(*candidate.factory) != HessianUse::none;
  setup.factory = candidate.factory;
  setup.subsolver = candidate.factory->create(traits, options_);
  if (log_.is_enabled()) {
    log_.note("Subsolver " + candidate.factory->name + (traits.has_hessian ? "" : ", with first derivatives only") +
              ": " + candidate.reason + ".");
  }
}

HessianUse Runner::hessian_use(const SubsolverFactory& factory) const {
  if (!has_hessian_ || !takes_hessian(factory)) return HessianUse::none;
  return std::ranges::all_of(candidates_, needs_hessian) ? HessianUse::essential : HessianUse::optional;
}

}  // namespace slcl
