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
      nearby_(nlp),
      plan_(length(setup.layout->variables) + length(setup.layout->rows), length(candidates_)) {}

Answer Search::find(bool warm) {
  std::optional<UserPoint> start = find_defined_start();
  if (!start) return conclude(progress_.ending().value_or(Status::evaluation_error));
  if (setup_.layout->variables.empty()) return judge_fixed_point(*start);
  if (!setup_.subsolver || setup_.factory != candidates_.front().factory) choose(candidates_.front(), setup_);

  std::optional<Launch> launch = Launch{std::move(*start), nlp_.data().lambda_start, warm};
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
  const bool has_hessian = nlp_.data().has_hessian && takes_hessian(*setup.factory);
  progress_.begin_run(setup.factory->name,
                      is_textbook() ? settings_.max_iter : plan_.budget(model.variables() + model.rows(), has_hessian));
  OuterLoop loop({model, *setup.subsolver, progress_, settings_}, model.adopt(launch.point), y,
                 launch.is_warm ? Start::warm : Start::cold, launch.early_exits && !is_textbook());
  const Status status = loop.solve();

  saddle_exit_.reset();
  if (status == Status::optimal && has_hessian && setup.layout->scope == Scope::whole &&
      !loop.curvature_is_positive()) {
    saddle_exit_ = find_way_off_saddle(model, progress_.latest().point);
  }
  return status;
}

Status Search::run_and_verify(const Launch& launch) {
  Status status = run(setup_, launch);
  const bool stalls_on_linear_rows =
      status == Status::stalled && setup_.layout->elastic_rows == 0 && !progress_.is_feasible(progress_.best().point);
  if (status == Status::infeasible || stalls_on_linear_rows) status = confirm_linear_conflict(launch.point);
  if (status == Status::stalled && progress_.has_run_away(1e14)) status = Status::unbounded;  // Rounding held it back.
  const bool is_flat_guess =
      !launch.is_warm && progress_.counts().minors == 0 && max_norm(launch.point.gradient) == 0.0;
  if (status == Status::optimal) status = leave_saddles(is_flat_guess);
  const Record& latest = progress_.latest();
  if (status == Status::locally_infeasible &&
      (!infeasibility_ || latest.point.error.infeasibility < 0.99 * infeasibility_->record.point.error.infeasibility)) {
    infeasibility_ = Answer{status, latest};
  }
  // Dependent rows can make a point pass on huge multipliers. Other runs may find a better one, or proper multipliers.
  return status == Status::optimal && solution_.grade == Status::no_multipliers ? Status::stalled : status;
}

// A guess at which every slope vanishes is more often a plateau or a point of symmetry than a lucky hit.
std::optional<Search::Launch> Search::way_off_solution(bool is_flat_guess) {
  if (saddle_exit_) {
    log_.note("This point is a saddle; going on along a direction of negative curvature.");
    return Launch{std::move(*saddle_exit_), solution_.point.lambda, true};
  }
  std::optional<UserPoint> point = is_flat_guess ? nearby_.find(solution_.point.x, 0.5) : std::nullopt;
  if (!point || max_norm(point->gradient) == 0.0) return std::nullopt;
  log_.note("The start is stationary; trying from nearby, in case it is no minimum.");
  setup_.scaling.reset();
  return Launch{std::move(*point)};
}

Status Search::leave_saddles(bool is_flat_guess) {
  const double sense = nlp_.data().sense;
  const Record& latest = progress_.latest();
  solution_ = latest;
  for (int count = 0; count < most_saddles; ++count) {
    const std::optional<Launch> launch = way_off_solution(count == 0 && is_flat_guess);
    if (!launch) break;
    const Status status = run(setup_, *launch);
    const double gain = sense * (solution_.point.objective - latest.point.objective);
    const bool is_better =
        gain > 1e-9 * std::max(1.0, std::abs(solution_.point.objective)) && progress_.is_feasible(latest.point);
    if (!is_better && !is_limit(status)) break;
    solution_ = status == Status::optimal ? latest : Record{};
    if (status != Status::optimal) {
      progress_.forget_solutions();
      return status;
    }
  }
  return Status::optimal;
}

// The violation of linear rows is convex, so a positive minimum proves that they cannot be met.
Status Search::confirm_linear_conflict(const UserPoint& start) {
  log_.note("The linear rows seem to conflict; minimizing their violation.");
  Setup setup = side_setup(Scope::linear_rows);
  const Status status = run(setup, {start});
  const NlpData& data = nlp_.data();
  const std::vector<double>& g = progress_.latest().point.g;
  const auto is_violated = [&](int i) {
    return std::abs(excess(g[i], data.g_lower[i], data.g_upper[i])) >
           settings_.acceptable_tol * std::max(1.0, std::abs(g[i]));
  };
  if (status != Status::locally_infeasible || std::ranges::none_of(setup.layout->rows, is_violated)) {
    return is_limit(status) ? status : Status::stalled;
  }
  infeasibility_ = Answer{Status::infeasible, progress_.latest()};
  Assessment& point = infeasibility_->record.point;
  if (!nlp_.objective(point.x, point.objective)) point.objective = std::nan("");
  return Status::infeasible;
}

std::optional<Search::Launch> Search::next_launch(Status status) {
  const bool is_final = status == Status::optimal || status == Status::infeasible || status == Status::unbounded;
  if (is_final || is_limit(status) || is_textbook()) return std::nullopt;
  if (std::optional<Launch> rescaled = rescale(status)) return rescaled;
  if (progress_.closest().exists()) return std::nullopt;

  const std::optional<Restart> restart = plan_.next(status, progress_, nlp_.data().x_start);
  std::optional<UserPoint> point = restart ? nearby_.find(restart->centre, restart->radius) : std::nullopt;
  if (!point) return std::nullopt;
  log_.note(status == Status::locally_infeasible ? "The violation is stationary here; trying from elsewhere."
                                                 : "No solution from this run; starting another.");
  choose(candidates_[restart->candidate], setup_);
  setup_.scaling.reset();
  return Launch{std::move(*point), {}, false, restart->early_exits};
}

// A scaling that suited the start may not suit the point reached.
std::optional<Search::Launch> Search::rescale(Status status) {
  if (rescalings_ == most_rescalings || settings_.nlp_scaling_method == ScalingMethod::none) return std::nullopt;
  const Assessment& reached = (progress_.closest().exists() ? progress_.closest() : progress_.latest()).point;
  std::optional<UserPoint> point = nearby_.find(reached.x, 0.0);
  if (!point) return std::nullopt;
  Scaling scaling = Scaling::at(nlp_.data(), *point, false);
  if (scaling.distance_to(*setup_.scaling) <= 100.0) return std::nullopt;
  ++rescalings_;
  setup_.scaling = std::move(scaling);
  choose({setup_.factory, "going on with the model scaled anew"}, setup_);
  return Launch{std::move(*point), reached.lambda, status == Status::stalled};
}

void Search::choose(const Candidate& candidate, Setup& setup) const {
  Traits traits = traits_of(nlp_.data(), *setup.layout, settings_);
  traits.has_hessian &= takes_hessian(*candidate.factory);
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
  return {record.grade == Status::stalled ? Status::infeasible : record.grade, record};
}

Answer Search::conclude(Status status) const {
  if (status == Status::optimal) return {solution_.grade, solution_};
  if (status == Status::infeasible) return *infeasibility_;
  if (status == Status::unbounded) return {status, progress_.latest()};
  const Record& best = progress_.best();
  if (status == Status::interrupted) return {status, best};
  if (infeasibility_ && !progress_.is_feasible(best.point)) return *infeasibility_;
  const Record& closest = progress_.closest();
  if (closest.exists() && status != Status::iteration_limit) return {closest.grade, closest};
  // Before the runs are through, large multipliers may just as well be on their way to large true values.
  if (progress_.doubtful().exists() && !is_limit(status)) return {Status::no_multipliers, progress_.doubtful()};
  return {status == Status::locally_infeasible ? Status::stalled : status, best};
}

}  // namespace slcl
