#include "solve/search.hpp"

#include "linalg/vectors.hpp"
#include "outer/outer_loop.hpp"
#include "solve/saddle.hpp"

namespace slcl {
namespace {

constexpr int most_rescalings = 3;
constexpr int most_probes = 5;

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
  if (!start) return choose_answer(findings_, progress_.archive(), progress_.ending().value_or(Ending::undefined));
  if (setup_.layout->variables.empty()) return judge_fixed_point(*start);
  if (!setup_.subsolver || setup_.factory != candidates_.front().factory) choose(candidates_.front(), setup_);

  std::optional<Launch> launch =
      Launch{Purpose::first, std::move(*start), nlp_.data().lambda_start, warm ? Start::warm : Start::cold};
  for (;;) {
    Ending ending = run(setup_, *launch);
    launch = follow(*launch, ending);
    if (!launch) return choose_answer(findings_, progress_.archive(), ending);
  }
}

// Every transition from one run to the next. It notes what the run found, and corrects its ending.
std::optional<Search::Launch> Search::follow(const Launch& launch, Ending& ending) {
  if (launch.purpose == Purpose::probe && !is_below_solution() && !is_limit(ending)) {
    ending = Ending::solved;
  } else {
    if (launch.purpose == Purpose::probe && ending != Ending::solved) progress_.archive().forget_solutions();
    findings_.solution.reset();
    ending = verify(launch, ending);
    if (ending == Ending::solved) {
      findings_.solution = progress_.latest();
      if (std::optional<Launch> next = probe(launch)) return next;
    }
  }
  probes_ = 0;
  // Dependent rows can make a point pass on huge multipliers. Other runs may find a better one, or proper multipliers.
  if (findings_.solution && findings_.solution->grade == Grade::no_multipliers) {
    findings_.solution.reset();
    ending = Ending::no_progress;
  }
  const bool is_settled = findings_.solution || findings_.linear_conflict || findings_.runaway;
  return is_settled || is_limit(ending) || is_textbook() ? std::nullopt : retry(ending);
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
    run(setup, {Purpose::first, std::move(*for_rows)});
    point = nearby_.find(progress_.latest().point.x, 0.0);
  }
  if (point && point->x != start) log_.note("The model is undefined at the start; starting from another point.");
  return point;
}

Ending Search::run(Setup& setup, const Launch& launch) {
  if (!setup.scaling) {
    const bool scales = settings_.nlp_scaling_method == ScalingMethod::automatic;
    setup.scaling =
        scales ? Scaling::at(nlp_.data(), launch.point, launch.start == Start::cold) : Scaling::none(nlp_.data());
  }
  Model model(nlp_, *setup.layout, *setup.scaling);
  std::vector<double> y(model.rows(), 0.0);
  if (launch.start == Start::warm) model.from_user_multipliers(launch.lambda, y);
  const bool has_hessian = nlp_.data().has_hessian && takes_hessian(*setup.factory);
  progress_.begin_run(setup.factory->name,
                      is_textbook() ? settings_.max_iter : plan_.budget(model.variables() + model.rows(), has_hessian));
  OuterLoop loop({model, *setup.subsolver, progress_, settings_}, model.adopt(launch.point), y, launch.start,
                 is_textbook() ? Pace::textbook : launch.pace);
  const Ending ending = loop.solve();

  saddle_exit_.reset();
  if (ending == Ending::solved && has_hessian && setup.layout->scope == Scope::whole && !loop.curvature_is_positive()) {
    saddle_exit_ = find_way_off_saddle(model, progress_.latest().point);
  }
  return ending;
}

bool Search::is_below_solution() const {
  const double objective = findings_.solution->point.objective;
  const double gain = nlp_.data().sense * (objective - progress_.latest().point.objective);
  return gain > 1e-9 * std::max(1.0, std::abs(objective)) && progress_.latest().is_feasible;
}

Ending Search::verify(const Launch& launch, Ending ending) {
  const bool stalls_on_linear_rows =
      is_inconclusive(ending) && setup_.layout->elastic_rows == 0 && !progress_.archive().has_feasible_point();
  if (ending == Ending::linear_conflict || stalls_on_linear_rows) ending = confirm_linear_conflict(launch.point);
  if (is_inconclusive(ending) && progress_.has_run_away(1e14)) ending = Ending::unbounded;  // Rounding held it back.

  const Record& latest = progress_.latest();
  std::optional<Record>& least = findings_.least_violation;
  if (ending == Ending::unbounded) findings_.runaway = latest;
  if (ending == Ending::least_violation &&
      (!least || latest.point.error.infeasibility < 0.99 * least->point.error.infeasibility)) {
    least = latest;
  }
  return ending;
}

// The violation of linear rows is convex, so a positive minimum proves that they cannot be met.
Ending Search::confirm_linear_conflict(const UserPoint& start) {
  log_.note("The linear rows seem to conflict; minimizing their violation.");
  Setup setup = side_setup(Scope::linear_rows);
  const Ending ending = run(setup, {Purpose::first, start});
  const NlpData& data = nlp_.data();
  const std::vector<double>& g = progress_.latest().point.g;
  const auto is_violated = [&](int i) {
    return std::abs(excess(g[i], data.g_lower[i], data.g_upper[i])) >
           settings_.acceptable_tol * std::max(1.0, std::abs(g[i]));
  };
  if (ending != Ending::least_violation || std::ranges::none_of(setup.layout->rows, is_violated)) {
    return is_limit(ending) ? ending : Ending::no_progress;
  }
  Assessment& point = findings_.linear_conflict.emplace(progress_.latest()).point;
  if (!nlp_.objective(point.x, point.objective)) point.objective = std::nan("");
  return Ending::linear_conflict;
}

std::optional<Search::Launch> Search::probe(const Launch& launch) {
  if (probes_++ == most_probes) return std::nullopt;
  const Assessment& solution = findings_.solution->point;
  if (saddle_exit_) {
    log_.note("This point is a saddle; going on along a direction of negative curvature.");
    return Launch{Purpose::probe, std::move(*saddle_exit_), solution.lambda, Start::warm};
  }
  // A guess at which every slope vanishes is more often a plateau or a point of symmetry than a lucky hit.
  const bool is_flat_guess = launch.purpose != Purpose::probe && launch.start == Start::cold &&
                             progress_.counts().minors == 0 && max_norm(launch.point.gradient) == 0.0;
  std::optional<UserPoint> point = is_flat_guess ? nearby_.find(solution.x, 0.5) : std::nullopt;
  if (!point || max_norm(point->gradient) == 0.0) return std::nullopt;
  log_.note("The start is stationary; trying from nearby, in case it is no minimum.");
  setup_.scaling.reset();
  return Launch{Purpose::probe, std::move(*point)};
}

std::optional<Search::Launch> Search::retry(Ending ending) {
  if (std::optional<Launch> rescaled = rescale(ending)) return rescaled;
  if (progress_.archive().closest()) return std::nullopt;

  const std::optional<Restart> restart = plan_.next(ending, progress_, nlp_.data().x_start);
  std::optional<UserPoint> point = restart ? nearby_.find(restart->centre, restart->radius) : std::nullopt;
  if (!point) return std::nullopt;
  log_.note(ending == Ending::least_violation ? "The violation is stationary here; trying from elsewhere."
                                              : "No solution from this run; starting another.");
  choose(candidates_[restart->candidate], setup_);
  setup_.scaling.reset();
  return Launch{Purpose::retry, std::move(*point), {}, Start::cold, restart->pace};
}

// A scaling that suited the start may not suit the point reached.
std::optional<Search::Launch> Search::rescale(Ending ending) {
  if (rescalings_ == most_rescalings || settings_.nlp_scaling_method == ScalingMethod::none) return std::nullopt;
  const std::optional<Record>& closest = progress_.archive().closest();
  const Assessment& reached = (closest ? *closest : progress_.latest()).point;
  std::optional<UserPoint> point = nearby_.find(reached.x, 0.0);
  if (!point) return std::nullopt;
  Scaling scaling = Scaling::at(nlp_.data(), *point, false);
  if (scaling.distance_to(*setup_.scaling) <= 100.0) return std::nullopt;
  ++rescalings_;
  setup_.scaling = std::move(scaling);
  choose({setup_.factory, "going on with the model scaled anew"}, setup_);
  return Launch{Purpose::retry, std::move(*point), reached.lambda, is_inconclusive(ending) ? Start::warm : Start::cold};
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
  (progress_.latest().grade == Grade::none ? findings_.linear_conflict : findings_.solution) = progress_.latest();
  return choose_answer(findings_, progress_.archive(), Ending::solved);
}

}  // namespace slcl
