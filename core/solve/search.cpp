#include "solve/search.hpp"

#include <utility>

#include "linalg/vectors.hpp"
#include "model/size_sources.hpp"

namespace slcl {
namespace {

constexpr int most_probes = 5;                 // Each finds a lower solution, so this only bounds the cost.
constexpr double plateau_radius = 0.5;         // Relative to the variables.
constexpr double least_gain = 1e-9;            // Relative. Below it, a probe has come back to the same solution.
constexpr double nearly_runaway = 1e14;        // Beyond it, rounding can hold back an unbounded run.
constexpr double tolerable_shortfall = 100.0;  // An optimal point within it is not worth another run.

// Before a Hessian by differences is tried. By then they have cost about as many gradients as finding its pattern will.
constexpr long quasi_newton_minors = 100;

}  // namespace

Search::Search(CheckedNlp& nlp, Progress& progress, Log& log, const Settings& settings, const Options& options,
               const Factories& factories, Setup& setup)
    : nlp_(nlp),
      progress_(progress),
      log_(log),
      settings_(settings),
      runner_(nlp, progress, log, settings, options, factories, setup),
      nearby_(nlp) {}

Answer Search::find(Start start) {
  std::optional<UserPoint> point = find_defined_start();
  if (!point) {
    const Ending ending = progress_.ending().value_or(Ending::undefined);
    return choose_answer(findings_, progress_.archive(), is_limit(ending) ? ending : Ending::undefined);
  }
  if (runner_.setup().layout->variables.empty()) return judge_fixed_point(*point);

  std::optional<Launch> launch = first_launch(std::move(*point), start);
  Remedies remedies(nlp_, runner_, progress_, nearby_, log_, settings_);
  if (runner_.may_difference_hessian()) {
    progress_.review_after(quasi_newton_minors,
                           [&] { return !progress_.stalls_on_kink() && remedies.find_hessian_pattern(); });
  }
  for (;;) {
    RunResult result = runner_.run(*launch);
    launch = follow(*launch, result, remedies);
    if (!launch) return choose_answer(findings_, progress_.archive(), result.ending);
  }
}

std::optional<UserPoint> Search::find_defined_start() {
  const std::vector<double>& start = nlp_.data().x_start;
  const Layout& layout = *runner_.setup().layout;
  std::optional<UserPoint> point = nearby_.find(start, 0.0, {});
  if (!point && !layout.rows.empty() && !layout.variables.empty()) {
    // An objective is often defined only where the rows hold.
    const std::optional<UserPoint> for_rows = nearby_.find(start, 0.0, {}, false);
    if (!for_rows) return std::nullopt;
    log_.note("The objective is undefined around the start; looking for a feasible point first.");
    runner_.run_on(Scope::rows, *for_rows);
    point = nearby_.find(progress_.latest().point.x, 0.0, {});
    progress_.forget_sizes();
  }
  if (point && point->x != start) log_.note("The model is undefined at the start; starting from another point.");
  return point;
}

// With no variable free there is nothing to choose.
Answer Search::judge_fixed_point(const UserPoint& point) {
  Model model(nlp_, *runner_.setup().layout, Scaling::none(nlp_.data()));
  const Sizes sizes = sizes_in_user_units(nlp_.data(), point, Sizes::Occasion::near_solution);
  progress_.begin_run(runner_.candidate(0).factory->name, sizes, HessianUse::none, 1);
  progress_.record(model, *model.adopt(point), std::vector<double>(model.rows(), 0.0), {});
  (progress_.latest().grade == Grade::none ? findings_.linear_conflict : findings_.solution) = progress_.latest();
  return choose_answer(findings_, progress_.archive(), Ending::solved);
}

Launch Search::first_launch(UserPoint point, Start start) {
  Setup& setup = runner_.setup();
  if (!setup.subsolver || setup.factory != runner_.candidate(0).factory) runner_.choose(runner_.candidate(0));
  if (setup.sizes) {
    setup.sizes->lower_floor_at(point);  // The objective may have shrunk since the last solve.
  } else {
    setup.sizes = Sizes::at(nlp_, point, occasion_of(start));
  }
  return {Purpose::first, std::move(point), nlp_.data().lambda_start, start, first_pace(settings_)};
}

// Notes what a run found, corrects its ending, and decides on the next.
std::optional<Launch> Search::follow(const Launch& launch, RunResult& result, Remedies& remedies) {
  Ending& ending = result.ending;
  std::optional<Record>& solution = findings_.solution;
  if (ending == Ending::cut_short) return remedies.difference_hessian();
  if (launch.purpose == Purpose::probe && !is_below_solution() && !is_limit(ending)) {
    ending = Ending::solved;
  } else {
    ending = note_findings(launch, ending);
    if (std::optional<Launch> next = solution ? probe(launch, result) : std::nullopt) return next;
  }
  probes_ = 0;
  if (ending == Ending::undefined_hessian) return remedies.drop_hessian();

  // Dependent rows can make a point pass on huge multipliers. Other runs may find a better one, or proper multipliers.
  const bool is_outdone = solution && !runner_.is_textbook() && progress_.archive().outdoes(*solution);
  if (is_outdone || (solution && solution->grade < Grade::nearly_optimal)) {
    solution.reset();
    ending = Ending::no_progress;
  }
  if (std::optional<Launch> next = is_outdone ? remedies.return_to_lowest() : std::nullopt) return next;
  const bool is_settled =
      solution || findings_.linear_conflict || findings_.runaway || ending == Ending::factorization_failed;
  return is_settled || is_limit(ending) || runner_.is_textbook() ? std::nullopt : retry(ending, remedies);
}

std::optional<Launch> Search::probe(const Launch& launch, RunResult& result) {
  if (probes_++ == most_probes) return std::nullopt;
  const Assessment& solution = findings_.solution->point;
  if (result.saddle_exit) {
    log_.note("This point is a saddle; going on along a direction of negative curvature.");
    return Launch{Purpose::probe, std::move(*result.saddle_exit), solution.lambda, Start::warm};
  }
  // A guess at which every slope vanishes is more often a plateau or a point of symmetry than a lucky hit.
  const bool is_flat_guess = launch.purpose != Purpose::probe && launch.start == Start::cold &&
                             progress_.counts().minors == 0 && max_norm(launch.point.gradient) == 0.0;
  std::optional<Sizes>& sizes = runner_.setup().sizes;
  std::optional<UserPoint> point = is_flat_guess ? nearby_.find(solution.x, plateau_radius, sizes->x) : std::nullopt;
  if (!point || max_norm(point->gradient) == 0.0) return std::nullopt;
  log_.note("The start is stationary; trying from nearby, in case it is no minimum.");
  sizes.reset();
  return Launch{Purpose::probe, std::move(*point)};
}

std::optional<Launch> Search::retry(Ending ending, Remedies& remedies) {
  const std::optional<Record>& closest = progress_.archive().closest();
  if (closest && closest->grade == Grade::optimal &&
      (closest->shortfall < tolerable_shortfall || closest->point.excuses_noise)) {
    return std::nullopt;
  }
  if (!closest && is_inconclusive(ending) && progress_.stalls_on_kink()) ending = Ending::zigzag;
  if (ending == Ending::zigzag && (progress_.archive().has_feasible_point() || zigzags_++ > 0)) return std::nullopt;
  if (!closest && progress_.archive().doubtful()) {
    if (std::optional<Launch> next = remedies.seek_small_multipliers()) return next;
  }
  if (std::optional<Launch> next = remedies.rescale(ending)) return next;
  if (closest) return remedies.polish();
  if (std::optional<Launch> next = remedies.set_factors_aside()) return next;
  return remedies.restart(ending);
}

bool Search::is_below_solution() const {
  const Assessment& solution = findings_.solution->point;
  const double gain = nlp_.data().sense * (solution.objective - progress_.latest().point.objective);
  return gain > least_gain * solution.objective_size && progress_.latest().is_feasible;
}

Ending Search::note_findings(const Launch& launch, Ending ending) {
  Archive& archive = progress_.archive();
  const Record& latest = progress_.latest();
  const bool is_probe = launch.purpose == Purpose::probe;
  if (is_probe && ending != Ending::solved) archive.forget_solutions();
  findings_.solution.reset();
  if (ending == Ending::solved) {
    const bool was_polished_in_vain = latest.shortfall > 1.0 && !is_probe && archive.closest();
    findings_.solution = was_polished_in_vain ? *archive.closest() : latest;
  }

  const bool stalls_on_linear_rows =
      is_inconclusive(ending) && runner_.setup().layout->elastic_rows == 0 && !archive.has_feasible_point();
  if (ending == Ending::linear_conflict || stalls_on_linear_rows) ending = confirm_linear_conflict(launch.point);
  if (is_inconclusive(ending) && progress_.has_run_away(nearly_runaway)) ending = Ending::unbounded;
  if (ending == Ending::unbounded) findings_.runaway = latest;
  if (ending == Ending::linear_conflict) findings_.linear_conflict = latest;
  if (is_infeasible(ending)) findings_.note_least_violation(latest);
  return ending;
}

// The violation of linear rows is convex, so a positive minimum proves that they cannot be met. A stall proves nothing.
Ending Search::confirm_linear_conflict(const UserPoint& start) {
  log_.note("The linear rows seem to conflict; minimizing their violation.");
  const Ending ending = runner_.run_on(Scope::linear_rows, start);
  const NlpData& data = nlp_.data();
  const std::vector<double>& g = progress_.latest().point.g;
  const auto is_violated = [&](int i) {
    return data.linearity[i] == Linearity::linear &&
           std::abs(excess(g[i], data.g_lower[i], data.g_upper[i])) >
               settings_.acceptable_tol * std::max(progress_.sizes().g[i], std::abs(g[i]));
  };
  if (!is_infeasible(ending) || std::ranges::none_of(runner_.setup().layout->rows, is_violated)) {
    return is_limit(ending) ? ending : Ending::no_progress;
  }
  progress_.include_objective();
  return ending == Ending::least_violation ? Ending::linear_conflict : ending;
}

}  // namespace slcl
