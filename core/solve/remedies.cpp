#include "solve/remedies.hpp"

#include <utility>

#include "linalg/vectors.hpp"

namespace slcl {
namespace {

constexpr int most_turns = 2;                // One for each of the two best subsolvers.
constexpr int most_rescalings = 3;           // Enough for a variable to shrink by nine decades.
constexpr double notable_rescaling = 100.0;  // A subsolver is indifferent to a lesser change of any factor.

// In variables and rows. Beyond it the second best subsolver can take seconds a step, which a few more digits do not
// justify.
constexpr int largest_for_runner_up = 5000;

}  // namespace

Remedies::Remedies(CheckedNlp& nlp, Runner& runner, const Progress& progress, NearbyPoints& nearby, Log& log,
                   const Settings& settings)
    : nlp_(nlp),
      runner_(runner),
      progress_(progress),
      nearby_(nearby),
      log_(log),
      settings_(settings),
      first_sizes_(*runner.setup().sizes),
      model_size_(length(runner.setup().layout->variables) + length(runner.setup().layout->rows)),
      plan_(model_size_, settings.max_restarts) {}

std::optional<Launch> Remedies::drop_hessian() {
  runner_.drop_hessian();
  runner_.choose({runner_.candidate(0).factory, "the Hessian stays undefined"});
  return resume_from(progress_.latest().point, Start::cold);
}

bool Remedies::find_hessian_pattern() {
  dependencies_ = scout_hessian(nlp_, progress_.limits(), progress_.latest().point.x, runner_.setup().sizes->x);
  return dependencies_.has_value();
}

std::optional<Launch> Remedies::difference_hessian() {
  const int gradients = nlp_.use_hessian_differences(*dependencies_, runner_.setup().sizes->x);
  log_.note("Quasi-Newton steps are slow here; going on with Hessians by differences, at " + std::to_string(gradients) +
            " gradients each.");
  runner_.adopt_hessian();
  runner_.choose(runner_.candidate(0));
  const Assessment& latest = progress_.latest().point;
  if (latest.worst_error() < near_solution) return resume_from(latest, Start::warm);

  // Where slow steps have led is often a worse start than the user's.
  std::optional<UserPoint> point = nearby_.find(nlp_.data().x_start, 0.0, first_sizes_.x);
  if (!point) return resume_from(latest, Start::cold);
  runner_.setup().sizes = first_sizes_;
  return Launch{Purpose::retry, std::move(*point), nlp_.data().lambda_start,
                settings_.warm_start_init_point ? Start::warm : Start::cold};
}

std::optional<Launch> Remedies::return_to_lowest() {
  if (returns_ == most_turns) return std::nullopt;
  runner_.choose({runner_.candidate(returns_++).factory, "going back to a lower point than this solution"});
  runner_.setup().sizes = first_sizes_;
  return resume_from(progress_.archive().lowest()->point, Start::warm);
}

std::optional<Launch> Remedies::rescale(Ending ending) {
  if (rescalings_ == most_rescalings || settings_.nlp_scaling_method == ScalingMethod::none) return std::nullopt;
  // New sizes seldom overturn a finding of infeasibility, so that gets one try, and only along with restarts.
  if (is_infeasible(ending) && (rescalings_ > 0 || settings_.max_restarts == 0)) return std::nullopt;
  const std::optional<Record>& closest = progress_.archive().closest();
  std::optional<Launch> launch =
      resume_from((closest ? *closest : progress_.latest()).point, is_inconclusive(ending) ? Start::warm : Start::cold);
  if (!launch) return std::nullopt;
  Setup& setup = runner_.setup();
  Sizes sizes = setup.sizes->revised_at(nlp_, launch->point, Sizes::Occasion::near_solution);
  if (Scaling::of(sizes).distance_to(Scaling::of(*setup.sizes)) <= notable_rescaling) return std::nullopt;
  ++rescalings_;
  setup.sizes = std::move(sizes);
  runner_.choose({setup.factory, "going on with the model scaled anew"});
  return launch;
}

std::optional<Launch> Remedies::polish() {
  return take_short_turn(polishes_, *progress_.archive().closest(), "polishing a nearly optimal point");
}

// On dependent rows the multipliers are not unique, and a barrier drives them to the largest that serve.
std::optional<Launch> Remedies::seek_small_multipliers() {
  std::optional<Launch> launch =
      take_short_turn(searches_for_multipliers_, *progress_.archive().doubtful(), "looking for smaller multipliers");
  if (launch) std::ranges::fill(launch->lambda, 0.0);
  return launch;
}

std::optional<Launch> Remedies::take_short_turn(int& turns_taken, const Record& from, const char* reason) {
  if (turns_taken == (model_size_ > largest_for_runner_up ? 1 : most_turns)) return std::nullopt;
  runner_.choose({runner_.candidate(turns_taken++).factory, reason});
  return resume_from(from.point, Start::warm, Purpose::polish);
}

// Factors are chosen for the solution that the modeller expects, and can be far off at the start or on the way.
std::optional<Launch> Remedies::set_factors_aside() {
  if (first_sizes_.source != Sizes::Source::user_factors || !plan_.has_restarted() ||
      settings_.nlp_scaling_method == ScalingMethod::none) {
    return std::nullopt;
  }
  std::optional<UserPoint> point = nearby_.find(nlp_.data().x_start, 0.0, first_sizes_.x);
  if (!point) return std::nullopt;
  runner_.setup().sizes = first_sizes_ = Sizes::without_factors(nlp_, *point);
  runner_.choose({runner_.candidate(0).factory, "starting again without the model's scaling factors"});
  return Launch{Purpose::retry, std::move(*point), {}, Start::cold, first_pace(settings_)};
}

std::optional<Launch> Remedies::restart(Ending ending) {
  const std::optional<Restart> restart = plan_.next(ending, progress_, nlp_.data().x_start);
  std::optional<UserPoint> point =
      restart ? nearby_.find(restart->centre, restart->radius, first_sizes_.x) : std::nullopt;
  if (!point) return std::nullopt;
  log_.note(is_infeasible(ending) ? "The violation is stationary here; trying from elsewhere."
                                  : "No solution from this run; starting another.");
  runner_.choose(runner_.candidate(restart->candidate));
  runner_.setup().sizes = first_sizes_.revised_at(nlp_, *point, Sizes::Occasion::guess);
  return Launch{Purpose::retry, std::move(*point), {}, Start::cold, restart->pace, plan_.doublings()};
}

std::optional<Launch> Remedies::resume_from(const Assessment& reached, Start start, Purpose purpose) {
  std::optional<UserPoint> point = nearby_.find(reached.x, 0.0, first_sizes_.x);
  if (!point) return std::nullopt;
  return Launch{purpose, std::move(*point), reached.lambda, start, Pace::early_exits, plan_.doublings()};
}

}  // namespace slcl
