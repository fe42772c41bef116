#include "search/search.hpp"

#include <limits>

#include "options/heuristics.hpp"
#include "search/remedies.hpp"

namespace slcl {
namespace {

struct Remedy {
  Heuristic name;
  bool Situation::*when;
  int most_turns;
  std::optional<Ending> (Remedies::*take_turn)(int turn);  ///< Makes its run, unless it finds nothing to change.
};

constexpr int as_the_options_allow = std::numeric_limits<int>::max();

// The first that applies gets the next turn. Two turns are one for each of the two best subsolvers. docs/method.md says
// what each is worth.
constexpr auto remedies = std::to_array<Remedy>({
    {"difference_hessian", &Situation::is_slow, 1, &Remedies::difference_hessian},
    {"drop_hessian", &Situation::lacks_hessian, 1, &Remedies::drop_hessian},
    {"leave_saddle", &Situation::is_stationary, 5, &Remedies::leave_saddle},
    {"leave_plateau", &Situation::is_stationary, 1, &Remedies::leave_plateau},
    {"lift_kinks", &Situation::may_be_on_kinks, 1, &Remedies::lift_kinks},
    {"return_to_lowest", &Situation::is_outdone, 2, &Remedies::return_to_lowest},
    {"rescale", &Situation::is_open, 3, &Remedies::rescale},
    {"polish", &Situation::is_near, 2, &Remedies::polish},
    {"restart", &Situation::is_lost, as_the_options_allow, &Remedies::restart},
    {"lift_and_restart", &Situation::may_be_on_kinks, 1, &Remedies::lift_and_restart},
});

}  // namespace

Answer search(Context context, CheckedNlp& nlp, Setup& setup, const Formulation* formulation) {
  const std::unique_ptr<KinkSearch> kinks = KinkSearch::of(context, nlp, formulation);
  if (kinks) context.watcher = &kinks->watcher();
  Runner runner(context, nlp, setup);
  Remedies runs(runner, kinks.get());
  std::array<int, remedies.size()> turns{};

  for (std::optional<Ending> ending = runs.first_run(); ending;) {
    const Situation situation = runs.situation_after(*std::exchange(ending, std::nullopt));
    for (std::size_t k = 0; k < remedies.size() && !ending; ++k) {
      const Remedy& remedy = remedies[k];
      if (!(situation.*remedy.when) || turns[k] == remedy.most_turns || !is_on(remedy.name)) continue;
      ending = (runs.*remedy.take_turn)(turns[k]);
      if (ending && uses(remedy.name)) ++turns[k];
    }
  }
  if (kinks) kinks->log_lifting();
  return runner.judge().answer(runs.ending());
}

NlpData read_problem(Nlp& nlp, const Settings& settings, const Factories& factories, const Checkpoint& checkpoint) {
  const bool wants_hessian =
      settings.hessian_approximation == HessianApproximation::exact && any_takes_hessian(factories);
  Formulation* formulation = formulation_of(nlp);
  const NlpInfo info = formulation != nullptr ? formulation->info(wants_hessian, checkpoint) : nlp.get_nlp_info();
  return read_nlp_data(nlp, info, wants_hessian, settings.warm_start_init_point);
}

}  // namespace slcl
