#include "branch_search.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <set>

#include "moves.hpp"

namespace slcl::ampl {
namespace {

using Kind = Stages::Kind;

// Solves around one point: so many cover every combination of 6 and of 12 choices whose multipliers settle nothing.
// Between the two, they add up to one solve of a model of the given size.
constexpr int most_trials_if_large = 64;
constexpr int most_trials_if_small = 4096;
constexpr int size_of_all_trials = 200'000;
constexpr int most_near_trials = 8;  // Of those, on branches that the point is only near. They seldom pay.
constexpr int most_idle_turns = 3;   // Of cones. Where multipliers are not unique, one set proves no descent.

constexpr int most_penalties = 7;  // Beyond a million times the first, rounding to a branch does as well.
constexpr double penalty_growth = 10.0;

struct Trial {
  std::vector<int> branches;
  Result result;
};

std::vector<int> after(std::vector<int> branches, std::span<const Move> moves) {
  for (const Move& move : moves) branches[move.choice] = move.branch;
  return branches;
}

/// How many of the moves to make at once: the adjacent ones, if there are any.
std::size_t first_batch(const std::vector<Move>& moves) {
  const std::size_t adjacent = std::ranges::count_if(moves, &Move::is_adjacent);
  return adjacent > 0 ? adjacent : moves.size();
}

class BranchSearch {
 public:
  BranchSearch(LiftedModel& model, Stages& stages)
      : model_(model),
        stages_(stages),
        choices_(model.lifting().choices),
        slope_at_start_(steepest_slope(model.nodes(), model.declared().start())),
        floor_(stages.tol(), slope_at_start_) {}

  Result run(Kind attempt) {
    best_ = first_trial(attempt);
    if (!ending_ && is_infeasible(best_.result.status)) seek_feasible_branch();
    while (model_.has_objective() && has_converged(best_.result.status) && !ending_ && find_lower_branch()) {
    }
    return conclude();
  }

 private:
  Trial first_trial(Kind attempt) {
    std::vector<int> branches = nearest_branches(model_.lifting(), model_.declared().start());
    bool is_decided = true;
    for (std::size_t k = 0; k < choices_.size(); ++k) {
      if (choices_[k].condition) continue;
      branches[k] = LiftedModel::undecided;
      is_decided = false;
    }
    if (is_decided) return solve(branches, attempt);

    Result guide = follow_penalty(branches, attempt);
    const bool is_proof = guide.status == Status::infeasible && std::ranges::none_of(choices_, has_condition);
    if (is_proof || is_final(guide.status) || guide.x.empty()) {
      ending_ = guide;
      return {branches, std::move(guide)};
    }
    return solve(nearest_branches(model_.lifting(), guide.x), has_converged(guide.status) ? Kind::warm : attempt);
  }

  /// Raises the penalty on the pairs' products until they vanish (Leyffer, Lopez-Calva and Nocedal, 2006).
  /// Unlike a row that bounds a product by 0, a penalty leaves the multipliers finite. Leaves the model's start
  /// at the last point that is not a runaway.
  Result follow_penalty(const std::vector<int>& branches, Kind attempt) {
    double penalty = balancing_penalty() / penalty_growth;  // The objective leads at first, to a lower branch.
    for (int round = 1;; ++round, penalty *= penalty_growth) {
      model_.take_branches(branches, penalty);
      Result result = stages_.solve(model_, attempt);
      if (result.x.empty()) return result;
      const double gap = complementarity_gap(model_.lifting(), result.x);
      result.error.infeasibility = std::max(result.error.infeasibility, gap);
      if (is_final(result.status)) return result;
      const bool has_run_away = result.status == Status::unbounded;
      if (!has_run_away) model_.start_from(result);
      const bool is_settled = gap <= near_anchor || is_infeasible(result.status) || !model_.has_objective();
      if (is_settled || round == most_penalties) return result;
      if (!has_run_away) attempt = Kind::trial;
    }
  }

  /// At this weight, a product pulls on its members about as hard as the objective pulls on anything.
  double balancing_penalty() {
    const std::vector<double> x = model_.declared().start();
    double size = 1.0;
    for (const Choice& choice : choices_) {
      for (const auto& [variable, anchor] : choice.members) size = std::max(size, std::abs(x[variable] - anchor));
    }
    return (slope_at_start_ > 0.0 ? slope_at_start_ : 1.0) / size;
  }

  static bool has_condition(const Choice& choice) { return choice.condition.has_value(); }

  static bool is_infeasible(Status status) {
    return status == Status::infeasible || status == Status::locally_infeasible;
  }

  /// Crosses into branches that reduce the violation: into many at once, and into fewer if that fails.
  void seek_feasible_branch() {
    std::set<std::vector<int>> tried{best_.branches};
    std::vector<Move> moves = moves_after(best_);
    for (std::size_t count = first_batch(moves); count > 0 && !ending_; count /= 2) {
      const std::vector<int> branches = after(best_.branches, std::span(moves).first(count));
      if (!tried.insert(branches).second) continue;
      model_.start_from(best_.result);
      Trial next = solve(branches, Kind::trial);
      const Status status = next.result.status;
      if (has_converged(status) || status == Status::unbounded) {
        best_ = std::move(next);
        return;
      }
      if (!is_infeasible(status) || !is_less_violated(next.result, best_.result)) continue;
      best_ = std::move(next);
      moves = moves_after(best_);
      count = 2 * first_batch(moves);
    }
  }

  /// By either of two norms, as each solve weighs the rows in its own way.
  [[nodiscard]] bool is_less_violated(const Result& result, const Result& other) const {
    const auto squares = [this](const Result& of) {
      double sum = 0.0;
      for (std::size_t i = 0; i < of.g.size(); ++i) {
        const Declarations::Row& row = model_.declared().rows[i];
        sum += std::pow(std::max({0.0, row.lower - of.g[i], of.g[i] - row.upper}), 2);
      }
      return sum;
    };
    return result.error.infeasibility < other.error.infeasibility || squares(result) < squares(other);
  }

  /// Returns whether it has replaced the best trial.
  bool find_lower_branch() {
    trials_ = near_trials_ = 0;
    is_in_doubt_ = false;
    const std::vector<Move> moves = moves_after(best_);
    if (moves.empty()) return false;
    if (const std::size_t count = first_batch(moves); count > 1) {
      Trial all = try_branches(after(best_.branches, std::span(moves).first(count)));
      if (take_if_lower(all)) return true;
      if (is_level(all.result) && moves_after(all).empty()) return false;
    }
    return explore(Trial(best_), std::vector<bool>(choices_.size()));
  }

  /// Covers every combination of branches that agrees with the trial on the settled choices. Its multipliers vouch for
  /// those that make none of its promising moves, and the rest are sorted by the first that they make.
  bool explore(const Trial& trial, std::vector<bool> is_settled) {
    for (const Move& move : moves_after(trial)) {
      if (is_settled[move.choice]) continue;
      is_settled[move.choice] = true;
      if (ending_ || trials_ >= most_trials() || (!move.is_adjacent() && near_trials_++ >= most_near_trials)) {
        is_in_doubt_ |= move.is_adjacent();
        return false;
      }
      Trial next = try_branches(after(trial.branches, {&move, 1}));
      if (take_if_lower(next) || (is_level(next.result) && explore(next, is_settled))) return true;
      is_in_doubt_ |= move.is_adjacent() && !has_converged(next.result.status) && !is_infeasible(next.result.status);
    }
    return false;
  }

  [[nodiscard]] int most_trials() const {
    const int size = model_.declared().variable_count() + model_.declared().row_count();
    return std::clamp(size_of_all_trials / size, most_trials_if_large, most_trials_if_small);
  }

  std::vector<Move> moves_after(const Trial& trial) {
    return promising_moves(model_, best_.result.x, trial.branches, trial.result, floor_);
  }

  Trial try_branches(const std::vector<int>& branches) {
    ++trials_;
    model_.start_from(best_.result);
    return solve(branches, Kind::warm);
  }

  bool take_if_lower(Trial& trial) {
    const bool is_lower = trial.result.status == Status::unbounded ||
                          (has_converged(trial.result.status) && gain(trial.result, best_.result) > 1.0);
    if (is_lower) best_ = std::move(trial);
    return is_lower;
  }

  [[nodiscard]] bool is_level(const Result& result) const {
    return has_converged(result.status) && std::abs(gain(result, best_.result)) <= 1.0;
  }

  /// In units of what the tolerance leaves open.
  [[nodiscard]] double gain(const Result& result, const Result& over) const {
    const double noise = floor_.beside(std::abs(over.objective));
    const double change = model_.declared().sign() * (over.objective - result.objective);
    return change == 0.0 ? 0.0 : change / noise;
  }

  /// On the given branches, with the cones turned until none hides a descent.
  Trial solve(const std::vector<int>& branches, Kind kind) {
    model_.take_branches(branches);
    Result result = solve_once(kind);
    for (int idle_turns = 0; has_converged(result.status) && !ending_;) {
      Result turned = result;
      if (!turn_cones(model_, turned, floor_)) break;
      if (idle_turns++ == most_idle_turns) return {branches, doubted(std::move(result))};
      model_.start_from(turned);
      Result next = solve_once(idle_turns == 1 ? Kind::warm : Kind::trial);
      if (next.status == Status::unbounded) return {branches, std::move(next)};
      if (!has_converged(next.status) || gain(next, result) < -1.0) continue;
      if (gain(next, result) > 1.0) idle_turns = 0;
      result = std::move(next);
    }
    return {branches, std::move(result)};
  }

  Result solve_once(Kind kind) {
    Result result = stages_.solve(model_, kind);
    if (is_final(result.status)) ending_ = result;
    return result;
  }

  static Result doubted(Result result) {
    if (result.status != Status::optimal) return result;
    result.status = Status::nearly_optimal;
    result.message =
        "Nearly optimal: the point is optimal on its side of the kinks, but not every other side was ruled out.";
    return result;
  }

  Result conclude() {
    Result result = std::move(best_.result);
    if (ending_ && stages_.was_cut_short() && !ending_->x.empty()) return std::move(*ending_);
    if (ending_) {
      result.status = ending_->status;
      result.message = ending_->message;
    } else if (result.status == Status::infeasible && !choices_.empty()) {
      result.status = Status::locally_infeasible;
      result.message = "Locally infeasible: the violation cannot be reduced on this branch, or on those beside it.";
    } else if (result.status == Status::invalid_problem) {
      result.status = Status::stalled;
      result.message = "Stalled short of a solution: the bounds exclude the branch that was tried.";
    }
    return is_in_doubt_ ? doubted(std::move(result)) : result;
  }

  LiftedModel& model_;
  Stages& stages_;
  const std::vector<Choice>& choices_;
  double slope_at_start_;
  SlopeFloor floor_;
  Trial best_;
  std::optional<Result> ending_;  ///< Of the solve that ended the search.
  int trials_ = 0;
  int near_trials_ = 0;
  bool is_in_doubt_ = false;
};

}  // namespace

Result search_branches(LiftedModel& model, Stages& stages, Kind attempt) {
  return BranchSearch(model, stages).run(attempt);
}

}  // namespace slcl::ampl
