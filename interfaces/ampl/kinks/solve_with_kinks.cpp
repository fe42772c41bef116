#include "solve_with_kinks.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "../option_spec.hpp"
#include "branch_search.hpp"
#include "slopes.hpp"
#include "user_result.hpp"

namespace slcl::ampl {
namespace {

using Kind = Stages::Kind;

constexpr int selective_rounds = 3;  // Each lifts the kinks that the last one met. The next lifts all.

// Relative. As within one solve, a smaller gain may be what the tolerance on the rows has bought.
constexpr double clear_gain = 1e-3;

/// Whether no other way of solving the model could do better.
bool is_answer(Status status) {
  return has_converged(status) || is_final(status) || status == Status::infeasible || status == Status::unbounded ||
         status == Status::invalid_problem;
}

/// A solve that kinks have held up has crept close to them, and its tiny distances would be taken for the sizes of the
/// extra variables. So only one that has converged is continued.
const std::vector<double>& next_start(const Result& result, const std::vector<double>& its_start) {
  return has_converged(result.status) ? result.x : its_start;
}

class KinkSolve {
 public:
  KinkSolve(NlModel& model, std::vector<Kink> kinks, Solver& solver, Log& log)
      : model_(model), options_(solver.options()), stages_(model, solver, log), log_(log) {
    watch(std::move(kinks));
  }

  Result run() {
    Result result = stages_.solve(model_, model_.has_choices() ? Kind::greeting : Kind::own);
    if (!model_.has_choices()) {
      result = overcome_kinks(std::move(result));
    } else if (result.status != Status::invalid_problem && !has_ended(result)) {
      result = solve_lifted({}, model_.declared().start(), Kind::trial);
      if (!is_answer(result.status)) result = restart_lifted(std::move(result), model_.declared().start());
    }
    if (model_.has_choices() || !lifted_.empty()) log_lifting();
    stages_.total(result);
    return result;
  }

 private:
  void watch(std::vector<Kink> kinks) { stages_.watch_with(&watcher_.emplace(model_, std::move(kinks))); }

  [[nodiscard]] bool has_ended(const Result& result) const {
    return is_final(result.status) && !stages_.was_cut_short();
  }

  /// The places of the watched kinks that stand between the latest result and an answer.
  std::vector<int> find_trouble(KinkWatcher& watcher, const Result& result, bool is_own = true) {
    if (is_answer(result.status) && !has_converged(result.status) && !stages_.was_cut_short()) return {};
    if (result.x.empty()) return {};
    if (result.status != Status::optimal) return watcher.kinks_met(result.x);
    std::vector<int> places = watcher.kinks_at(result.x);
    if (is_own) drop_convex_bends(watcher.kinks(), places, result);
    return places;
  }

  /// Where the Lagrangian bends upward at a kink, the slope of one side is a subgradient, and proves the point optimal.
  /// A jump is no kink, and may be undone by another, as when an angle is wrapped.
  void drop_convex_bends(const std::vector<Kink>& kinks, std::vector<int>& places, const Result& result) {
    std::erase_if(places, [&](int k) { return kinks[k].is_convex; });
    if (places.empty()) return;
    const Graph& graph = *model_.functions().graph;
    NodeGradients nodes(model_.functions());
    const SlopeFloor floor(stages_.tol(), steepest_slope(nodes, model_.declared().start()));
    const double noise = floor.beside(steepest_slope(nodes, result.x));
    nodes.weigh(result.x, model_.declared().sign(), result.lambda);
    std::erase_if(places, [&](int k) {
      const int node = kinks[k].node;
      if (graph[node].op != Op::select || nodes.weight(node) == 0.0) return nodes.weight(node) >= -noise;
      const Bend bend = bend_of_condition(nodes, node, graph.operand(graph.operand(node)));
      return bend.jumps || bend.slope_gain.value_or(-infinity) >= -noise;
    });
  }

  /// Goes on from the first solve of the model as it stands.
  Result overcome_kinks(Result own) {
    const bool was_cut_short = stages_.was_cut_short();
    const std::vector<Kink> kinks = watcher_->kinks();
    std::vector<int> trouble = find_trouble(*watcher_, own);
    if (trouble.empty()) return own;
    Result lifted = solve_lifted(std::move(trouble), next_start(own, model_.declared().start()), Kind::trial);
    if (supersedes(lifted, own)) return best_at_limit(std::move(lifted), std::move(own));

    // The model as it stands gets the whole solve that it would have had.
    if (was_cut_short) {
      stages_.watch_with(nullptr);
      own = stages_.solve(model_, Kind::own);
      KinkWatcher judge(model_, kinks);
      const bool is_clear = find_trouble(judge, own).empty();
      if (is_clear && own.status != Status::stalled && own.status != Status::evaluation_error) return own;
    }
    if (own.status == Status::optimal) {
      own.status = Status::stalled;
      own.message =
          "Stalled short of a solution: the point is on a kink, and the objective may fall on its other side.";
    }
    lifted = restart_lifted(std::move(lifted), own.x);
    if (supersedes(lifted, own)) return best_at_limit(std::move(lifted), std::move(own));
    return !has_converged(own.status) && is_better(lifted, own) ? lifted : own;
  }

  /// A lifted solve that starts afresh can converge on a branch far above a feasible point that the first one reached.
  [[nodiscard]] bool supersedes(const Result& lifted, const Result& own) const {
    const bool is_own_feasible = !own.x.empty() && own.error.infeasibility <= options_.real(spec_of("constr_viol_tol"));
    if (!has_converged(lifted.status) || !is_own_feasible) return is_answer(lifted.status);
    const double loss = model_.declared().sign() * (lifted.objective - own.objective);
    return !(loss > clear_gain * std::max(1.0, std::abs(lifted.objective)));
  }

  /// A limit can end the lifted solve before it has caught up with the first one.
  [[nodiscard]] Result best_at_limit(Result lifted, Result own) const {
    if (!is_final(lifted.status) || is_better(lifted, own)) return lifted;
    own.status = lifted.status;
    own.message = std::move(lifted.message);
    own.culprits.clear();
    return own;
  }

  Result restart_lifted(Result failure, std::vector<double> start) {
    if (options_.integer(spec_of("max_restarts")) == 0) return failure;
    Result result = solve_lifted({}, std::move(start), Kind::cold);
    return is_answer(result.status) || is_better(result, failure) ? result : failure;
  }

  Result solve_lifted(std::vector<int> trouble, std::vector<double> start, Kind attempt) {
    for (int round = 0;; ++round) {
      take_for_lifting(trouble, round >= selective_rounds);
      LiftedModel lifted(model_, lift(model_, lifted_, start));
      Result result = user_result(model_, lifted.lifting(), search_branches(lifted, stages_, attempt), options_);
      trouble = find_trouble(*watcher_, result, false);
      if (trouble.empty()) return result;
      start = next_start(result, start);
    }
  }

  /// Of two results that are no answers, whether the first says more or is further on.
  [[nodiscard]] bool is_better(const Result& result, const Result& other) const {
    if (other.x.empty() || result.x.empty()) return other.x.empty();
    const double tolerance = options_.real(spec_of("acceptable_tol"));
    if (std::max(result.error.infeasibility, other.error.infeasibility) <= tolerance) {
      return model_.declared().sign() * (result.objective - other.objective) < 0.0;
    }
    const bool is_finding = result.status == Status::locally_infeasible && other.error.infeasibility > tolerance;
    return is_finding || result.error.infeasibility < other.error.infeasibility;
  }

  /// The convex kinks go along, as they cost little; but not norms, whose rows are nonlinear.
  void take_for_lifting(const std::vector<int>& trouble, bool takes_all) {
    std::vector<Kink> waiting;
    for (int k = 0; k < std::ssize(watcher_->kinks()); ++k) {
      const Kink& kink = watcher_->kinks()[k];
      const bool is_cheap = kink.is_convex && kink.wording != Wording::norm;
      (takes_all || is_cheap || std::ranges::binary_search(trouble, k) ? lifted_ : waiting).push_back(kink);
    }
    std::ranges::sort(lifted_, {}, &Kink::node);
    watch(std::move(waiting));
  }

  void log_lifting() {
    std::string list = list_kinks(lifted_);
    const auto add = [&](std::size_t count, const char* what) {
      if (count > 0) list += (list.empty() ? "" : ", ") + std::to_string(count) + what + (count > 1 ? "s" : "");
    };
    add(model_.complementarities().size(), " complementarity constraint");
    add(std::ranges::count_if(model_.sets(), &OrderedSet::has_segments), " SOS2 set");
    log_.note("\nLifted       " + list + ", into smooth rows");
  }

  NlModel& model_;
  const Options options_;
  Stages stages_;
  Log& log_;
  std::vector<Kink> lifted_;
  std::optional<KinkWatcher> watcher_;  ///< Of the other kinks.
};

Result solve_as_it_stands(NlModel& model, Solver& solver, Log& log) {
  solver.log_to(&log);
  Result result = solver.solve(model);
  solver.log_to(nullptr);
  return result;
}

}  // namespace

Result solve_with_kinks(NlModel& model, Solver& solver, Log& log) {
  std::vector<Kink> kinks = solver.options().boolean(spec_of("lift_kinks")) ? find_kinks(model) : std::vector<Kink>{};
  Result result = kinks.empty() && !model.has_choices() ? solve_as_it_stands(model, solver, log)
                                                        : KinkSolve(model, std::move(kinks), solver, log).run();
  check_discrete_sets(model, result, solver.options());
  if (result.status != Status::out_of_memory) log.summary(result);
  return result;
}

}  // namespace slcl::ampl
