#include "solve/search.hpp"

#include "linalg/vectors.hpp"
#include "outer/outer_loop.hpp"
#include "solve/saddle.hpp"

namespace slcl {
namespace {

constexpr int most_rescalings = 3;
constexpr int most_saddles = 5;

bool is_limit(Status status) {
  return status == Status::iteration_limit || status == Status::time_limit || status == Status::interrupted;
}

}  // namespace

Search::Search(CheckedNlp& nlp, Progress& progress, Log& log, const Settings& settings, const Options& options,
               const Factories& factories, Setup& setup)
    : nlp_(nlp),
      progress_(progress),
      log_(log),
      settings_(settings),
      options_(options),
      setup_(setup),
      candidates_(rank(factories, traits_of(nlp.data(), *setup.layout, settings), settings)),
      nearby_(nlp) {}

Answer Search::find(bool warm) {
  std::optional<UserPoint> start = find_defined_start();
  if (!start) return conclude(progress_.ending().value_or(finding_ ? finding_->status : Status::evaluation_error));
  if (setup_.layout->variables.empty()) return judge_fixed_point(*start);
  if (!setup_.subsolver) choose(candidates_.front(), setup_);

  std::optional<Launch> launch = Launch{std::move(*start), warm ? nlp_.data().lambda_start : std::vector<double>{}};
  launch->is_warm = warm;
  Status status = Status::stalled;
  while (launch) {
    status = run_and_verify(*launch);
    launch = next_launch(status);
  }
  return conclude(status);
}

std::optional<UserPoint> Search::find_defined_start() {
  const std::vector<double>& start = nlp_.data().x_start;
  std::optional<UserPoint> point = nearby_.find(start, 0.0);
  if (!point && !setup_.layout->rows.empty() && !setup_.layout->variables.empty()) {
    // An objective is often defined only where the rows hold.
    std::optional<UserPoint> for_rows = nearby_.find(start, 0.0, false);
    if (!for_rows) return std::nullopt;
    log_.note("The objective is undefined around the start; looking for a feasible point first.");
    Setup setup = side_setup(Scope::rows);
    run(setup, {std::move(*for_rows)});
    point = nearby_.find(progress_.latest().point.x, 0.0);
  }
  if (point && point->x != start) log_.note("The model is undefined at the start; starting from another point.");
  return point;
}

Status Search::run(Setup& setup, const Launch& launch) {
  if (!setup.scaling) {
    const bool scales = settings_.nlp_scaling_method == ScalingMethod::automatic;
    setup.scaling = scales ? Scaling::at(nlp_.data(), launch.point, !launch.is_warm) : Scaling::none(nlp_.data());
  }
  Model model(nlp_, *setup.layout, *setup.scaling);
  std::vector<double> y(model.rows(), 0.0);
  if (launch.is_warm) model.from_user_multipliers(launch.lambda, y);
  const bool has_hessian = nlp_.data().has_hessian && (setup.factory->needs_hessian || setup.factory->uses_hessian);
  const long size = model.variables() + model.rows();
  const long budget = (has_hessian ? 500 + size : 2000 + 20 * size) << (finding_ ? 0 : restarts_);
  const bool is_plain = !settings_.accelerate || settings_.algorithm != Algorithm::slcl;
  progress_.begin_run(setup.factory->name, is_plain ? settings_.max_iter : budget);
  const bool early_exits = launch.early_exits && settings_.accelerate && settings_.algorithm == Algorithm::slcl;
  OuterLoop loop({model, *setup.subsolver, progress_, settings_}, model.adopt(launch.point), y,
                 launch.is_warm ? Start::warm : Start::cold, early_exits);
  const Status status = loop.solve();

  saddle_exit_.reset();
  if (status == Status::optimal && has_hessian && setup.layout->scope == Scope::whole && !loop.curvature_is_positive()) {
    saddle_exit_ = find_way_off_saddle(model, progress_.latest().point);
  }
  return status;
}

Status Search::run_and_verify(const Launch& launch) {
  Status status = run(setup_, launch);
  if (status == Status::infeasible) status = confirm_linear_conflict(launch.point);
  if (status == Status::stalled && progress_.has_run_away(1e14)) status = Status::unbounded;  // Rounding held it back.
  if (status == Status::optimal) status = leave_saddles();
  if (status == Status::locally_infeasible) {
    ++infeasible_runs_;
    const Record& latest = progress_.latest();
    if (!finding_ || latest.point.error.infeasibility < 0.99 * finding_->record.point.error.infeasibility) {
      finding_ = Answer{status, latest};
    }
  }
  return status;
}

Status Search::leave_saddles() {
  const double sense = nlp_.data().sense;
  finding_ = Answer{Status::optimal, progress_.latest()};
  for (int count = 0; count < most_saddles && saddle_exit_; ++count) {
    log_.note("This point is a saddle; going on along a direction of negative curvature.");
    const Launch launch{std::move(*saddle_exit_), finding_->record.point.lambda, true};
    const Status status = run(setup_, launch);
    const double before = sense * finding_->record.point.objective;
    const double gain = before - sense * progress_.latest().point.objective;
    const bool is_better = gain > 1e-9 * std::max(1.0, std::abs(before)) && progress_.is_feasible(progress_.latest().point);
    if (!is_better) break;
    if (status != Status::optimal) {
      finding_.reset();
      progress_.forget_closest();
      return status;
    }
    finding_->record = progress_.latest();
  }
  return Status::optimal;
}

// The violation of linear rows is convex, so a positive minimum proves that they cannot be met.
Status Search::confirm_linear_conflict(const UserPoint& start) {
  log_.note("The linear rows seem to conflict; minimizing their violation.");
  Setup setup = side_setup(Scope::linear_rows);
  const Status status = run(setup, {start});
  if (status != Status::locally_infeasible) return is_limit(status) ? status : Status::stalled;
  finding_ = Answer{Status::infeasible, progress_.latest()};
  UserPoint point(nlp_.data());
  point.x = finding_->record.point.x;
  finding_->record.point.objective = nlp_.objective(point.x, point.f) ? point.f : std::nan("");
  return Status::infeasible;
}

std::optional<Search::Launch> Search::next_launch(Status status) {
  const bool is_final = status == Status::optimal || status == Status::infeasible || status == Status::unbounded;
  const bool is_plain = !settings_.accelerate || settings_.algorithm != Algorithm::slcl;
  if (is_final || is_limit(status) || is_plain) return std::nullopt;

  // A scaling that suited the start may not suit the point reached.
  const Record& reached = progress_.closest().exists() ? progress_.closest() : progress_.latest();
  if (rescalings_ < most_rescalings && settings_.nlp_scaling_method == ScalingMethod::automatic) {
    std::optional<UserPoint> point = nearby_.find(reached.point.x, 0.0);
    if (point && Scaling::at(nlp_.data(), *point, false).distance_to(*setup_.scaling) > 100.0) {
      ++rescalings_;
      log_.note("Scaling the model anew.");
      setup_.scaling = Scaling::at(nlp_.data(), *point, false);
      setup_.subsolver = setup_.factory->create(traits_of(nlp_.data(), *setup_.layout, settings_), options_);
      return Launch{std::move(*point), reached.point.lambda, status == Status::stalled};
    }
  }
  if (progress_.closest().exists()) return std::nullopt;

  const int size = length(setup_.layout->variables) + length(setup_.layout->rows);
  const bool is_small = size <= 500;
  if (++restarts_ > (is_small ? 7 : 3) || infeasible_runs_ >= (is_small ? 6 : 2)) return std::nullopt;
  if (status == Status::locally_infeasible) log_.note("The violation has a stationary point here; trying elsewhere.");
  choose(candidates_[restarts_ % std::min(2, length(candidates_))], setup_);
  setup_.scaling.reset();
  const bool goes_on = restarts_ == 1;
  const double radius = goes_on ? (status == Status::stalled ? 0.0 : 1e-2) : restarts_ == 2 && !finding_ ? 0.0 : 0.03 * std::pow(3.0, restarts_ - 1);
  const Record& last = progress_.latest().point.error.infeasibility < 1e-3 ? progress_.latest() : progress_.best();
  std::optional<UserPoint> point = nearby_.find(goes_on ? last.point.x : nlp_.data().x_start, radius);
  if (!point) return std::nullopt;
  return Launch{std::move(*point), {}, false, restarts_ % 3 != 2};
}

void Search::choose(const Candidate& candidate, Setup& setup) const {
  Traits traits = traits_of(nlp_.data(), *setup.layout, settings_);
  traits.has_hessian &= candidate.factory->needs_hessian || candidate.factory->uses_hessian;
  setup.factory = candidate.factory;
  setup.subsolver = candidate.factory->create(traits, options_);
  if (log_.is_enabled()) {
    log_.note("Subsolver " + candidate.factory->name + (traits.has_hessian ? "" : ", with first derivatives only") +
              ": " + candidate.reason + ".");
  }
}

Setup Search::side_setup(Scope scope) const {
  Setup setup{std::make_shared<Layout>(nlp_.data(), scope)};
  choose(candidates_.front(), setup);
  return setup;
}

// With no variable free there is nothing to choose.
Answer Search::judge_fixed_point(const UserPoint& point) {
  Model model(nlp_, *setup_.layout, Scaling::none(nlp_.data()));
  progress_.begin_run(candidates_.front().factory->name, 1);
  progress_.record(model, *model.adopt(point), std::vector<double>(model.rows(), 0.0), {});
  const Record& record = progress_.latest();
  return {progress_.is_solution(record.point.error) ? Status::optimal : Status::infeasible, record};
}

Answer Search::conclude(Status status) const {
  const auto graded = [&](const Record& record) -> Answer {
    if (record.multipliers_diverged) return {Status::no_multipliers, record};
    return {progress_.is_solution(record.point.error) ? Status::optimal : Status::nearly_optimal, record};
  };
  if (finding_ && finding_->status == Status::optimal) return graded(finding_->record);
  if (status == Status::infeasible) return *finding_;
  if (status == Status::unbounded) return {status, progress_.latest()};
  const Record& best = progress_.best().exists() ? progress_.best() : progress_.latest();
  if (status == Status::interrupted) return {status, best};
  if (finding_ && !progress_.is_feasible(best.point)) return *finding_;
  if (progress_.closest().exists() && status != Status::iteration_limit) return graded(progress_.closest());
  return {status == Status::locally_infeasible ? Status::stalled : status, best};
}

}  // namespace slcl
