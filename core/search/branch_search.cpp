#include "search/branch_search.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "linalg/vectors.hpp"
#include "optimality/bends.hpp"
#include "optimality/moves.hpp"
#include "outer/kink_watcher.hpp"

namespace slcl {
namespace {

// Searches around one point: so many cover every combination of 6 and of 12 choices whose multipliers settle nothing.
// Between the two, they add up to one solve of a model of the given size.
constexpr int most_trials_if_large = 64;
constexpr int most_trials_if_small = 4096;
constexpr int size_of_all_trials = 200'000;
constexpr int most_near_trials = 8;  // Of those, on branches that the point is only near. They seldom pay.
constexpr int most_idle_turns = 3;   // Of cones. Where multipliers are not unique, one set proves no descent.

constexpr int most_penalties = 7;  // Beyond a million times the first, rounding to a branch does as well.
constexpr double penalty_growth = 10.0;

struct Branch {
  std::vector<int> sides;
  Answer answer;
  bool hides_descent = false;  ///< Perhaps, at the apex of a cone.
};

std::vector<int> after(std::vector<int> sides, std::span<const Move> moves) {
  for (const Move& move : moves) sides[move.choice] = move.branch;
  return sides;
}

/// How many of the moves to make at once: the adjacent ones, if there are any.
std::size_t first_batch(const std::vector<Move>& moves) {
  const std::size_t adjacent = std::ranges::count_if(moves, &Move::is_adjacent);
  return adjacent > 0 ? adjacent : moves.size();
}

class BranchSearch {
 public:
  BranchSearch(const Context& context, Lifting& lifting, const Judge& judge)
      : context_(context), lifting_(lifting), judge_(judge), choices_(lifting.choices()) {}

  BestBranch run(int max_restarts) {
    best_ = first_branch(max_restarts);
    const bool is_proof = best_.answer.status == Status::infeasible && (choices_.empty() || best_.sides.empty());
    if (is_proof) return {std::move(best_.answer)};
    if (best_.answer.is_infeasible()) seek_feasible_branch();
    while (lifting_.has_objective() && best_.answer.has_converged() && !ending_ && find_lower_branch()) {
    }
    if (ending_) best_.answer.ending = *ending_;
    if (ending_ == Ending::zigzag) best_.answer.status = Status::stalled;
    const bool has_every_side = !is_in_doubt_ && !best_.hides_descent && !best_.answer.is_infeasible();
    return {std::move(best_.answer), has_every_side};
  }

 private:
  /// It has no sides if the penalty has ended the search.
  Branch first_branch(int max_restarts) {
    std::vector<int> sides = nearest_branches(lifting_, lifting_.formulation().x_start);
    const auto conditions = std::ranges::count_if(choices_, [](const Choice& at) { return at.condition.has_value(); });
    if (conditions == length(choices_)) return solve(sides, Start::cold, max_restarts);
    for (int k = 0; k < length(choices_); ++k) {
      if (!choices_[k].condition) sides[k] = Lifting::undecided;
    }
    Answer guide = follow_penalty(sides, max_restarts);
    if (ending_ || !guide.record || (guide.status == Status::infeasible && conditions == 0))
      return {{}, std::move(guide)};
    sides = nearest_branches(lifting_, guide.point().x);
    return guide.has_converged() ? solve(sides, Start::warm) : solve(sides, Start::cold, max_restarts);
  }

  /// Raises the penalty on the pairs' products until they vanish (Leyffer, Lopez-Calva and Nocedal, 2006). Unlike a row
  /// that bounds a product by 0, a penalty leaves the multipliers finite. Leaves the model's start at the last point
  /// that is not a runaway.
  Answer follow_penalty(const std::vector<int>& sides, int max_restarts) {
    double penalty = balancing_penalty() / penalty_growth;  // The objective leads at first, to a lower branch.
    for (int round = 1;; ++round, penalty *= penalty_growth) {
      lifting_.take_branches(sides, penalty);
      Answer answer = search_once(Start::cold, max_restarts);
      if (!answer.record) return answer;
      const double gap = complementarity_gap(lifting_, answer.point().x);
      answer.record->point.error.infeasibility = std::max(answer.point().error.infeasibility, gap);
      answer.record->is_feasible = false;  // It is on no branch yet.
      if (answer.status != Status::unbounded) {
        start_from(answer.point());
        max_restarts = 0;
      }
      if (ending_ || gap <= near_anchor || answer.is_infeasible() || !lifting_.has_objective() ||
          round == most_penalties) {
        return answer;
      }
    }
  }

  /// At this weight, a product pulls on its members about as hard as the objective pulls on anything.
  double balancing_penalty() {
    const std::vector<double>& x = lifting_.formulation().x_start;
    double size = 1.0;
    for (const Choice& choice : choices_) {
      for (const auto& [variable, anchor] : choice.members) size = std::max(size, std::abs(x[variable] - anchor));
    }
    const double slope = steepest_slope(lifting_.formulation().prepare(slope_pass), x);
    return (slope > 0.0 ? slope : 1.0) / size;
  }

  /// Crosses into branches that reduce the violation: into many at once, and into fewer if that fails.
  void seek_feasible_branch() {
    if (ending_) return;
    std::set<std::vector<int>> tried{best_.sides};
    std::vector<Move> moves = moves_after(best_);
    for (std::size_t count = first_batch(moves); count > 0 && !ending_; count /= 2) {
      const std::vector<int> sides = after(best_.sides, std::span(moves).first(count));
      if (!tried.insert(sides).second) continue;
      start_from(best_.answer.point());
      Branch next = solve(sides, Start::cold);
      if (next.answer.has_converged() || next.answer.status == Status::unbounded) {
        best_ = std::move(next);
        return;
      }
      if (!next.answer.is_infeasible() ||
          !is_less_violated(next.answer.point(), best_.answer.point(), lifting_.row_bounds())) {
        continue;
      }
      best_ = std::move(next);
      moves = moves_after(best_);
      count = 2 * first_batch(moves);
    }
  }

  /// Returns whether it has replaced the best branch.
  bool find_lower_branch() {
    trials_ = near_trials_ = 0;
    is_in_doubt_ = false;
    const std::vector<Move> moves = moves_after(best_);
    if (moves.empty()) return false;
    if (const std::size_t count = first_batch(moves); count > 1) {
      Branch all = try_sides(after(best_.sides, std::span(moves).first(count)));
      if (take_if_lower(all)) return true;
      if (stands(all.answer, Judge::Standing::level) && moves_after(all).empty()) return false;
    }
    return explore(Branch(best_), std::vector<bool>(choices_.size()));
  }

  /// Covers every combination of sides that agrees with the branch on the settled choices. Its multipliers vouch for
  /// those that make none of its promising moves, and the rest are sorted by the first that they make.
  bool explore(const Branch& branch, std::vector<bool> is_settled) {
    const int most_trials = std::clamp(size_of_all_trials / (lifting_.variables() + lifting_.rows()),
                                       most_trials_if_large, most_trials_if_small);
    for (const Move& move : moves_after(branch)) {
      if (is_settled[move.choice]) continue;
      is_settled[move.choice] = true;
      if (ending_ || trials_ >= most_trials || (!move.is_adjacent() && near_trials_++ >= most_near_trials)) {
        is_in_doubt_ |= move.is_adjacent();
        return false;
      }
      Branch next = try_sides(after(branch.sides, {&move, 1}));
      if (take_if_lower(next) || (stands(next.answer, Judge::Standing::level) && explore(next, is_settled)))
        return true;
      is_in_doubt_ |= move.is_adjacent() && !next.answer.has_converged() && !next.answer.is_infeasible();
    }
    return false;
  }

  std::vector<Move> moves_after(const Branch& branch) {
    lifting_.take_branches(branch.sides);
    return promising_moves(lifting_, best_.answer.point().x, branch.sides, branch.answer, judge_);
  }

  Branch try_sides(const std::vector<int>& sides) {
    ++trials_;
    start_from(best_.answer.point());
    return solve(sides, Start::warm);
  }

  bool take_if_lower(Branch& branch) {
    const bool is_lower = branch.answer.status == Status::unbounded || stands(branch.answer, Judge::Standing::lower);
    if (is_lower) best_ = std::move(branch);
    return is_lower;
  }

  /// Beside the best.
  [[nodiscard]] bool stands(const Answer& answer, Judge::Standing standing) const {
    return answer.has_converged() && judge_.compare(answer.point(), best_.answer.point()) == standing;
  }

  /// On the given sides, with the cones turned until none hides a descent.
  Branch solve(const std::vector<int>& sides, Start start, int max_restarts = 0) {
    if (!lifting_.take_branches(sides)) return {sides, {.cause = "the bounds exclude the branch that was tried"}};
    Answer answer = search_once(start, max_restarts);
    for (int idle_turns = 0; answer.has_converged() && !ending_;) {
      Assessment turned = answer.point();
      if (!turn_cones(lifting_, turned, judge_)) break;
      if (idle_turns++ == most_idle_turns) return {sides, std::move(answer), true};
      start_from(turned);
      Answer next = search_once(idle_turns == 1 ? Start::warm : Start::cold, 0);
      if (next.status == Status::unbounded) return {sides, std::move(next)};
      const Judge::Standing standing =
          next.has_converged() ? judge_.compare(next.point(), answer.point()) : Judge::Standing::higher;
      if (standing == Judge::Standing::lower) idle_turns = 0;
      if (standing != Judge::Standing::higher) answer = std::move(next);
    }
    return {sides, std::move(answer)};
  }

  void start_from(const Assessment& point) { lifting_.start_from(point.x, point.lambda); }

  Answer search_once(Start start, int max_restarts) {
    Answer answer = search_aside(context_, lifting_, start, max_restarts);
    if (context_.watcher->sees_zigzag()) ending_ = Ending::zigzag;
    if (is_limit(answer.ending)) ending_ = answer.ending;
    return answer;
  }

  const Context& context_;
  Lifting& lifting_;
  const Judge& judge_;
  const std::vector<Choice>& choices_;
  Branch best_;
  std::optional<Ending> ending_;  ///< What has ended the search early.
  int trials_ = 0;
  int near_trials_ = 0;
  bool is_in_doubt_ = false;
};

}  // namespace

BestBranch search_branches(const Context& context, Lifting& lifting, const Judge& judge, int max_restarts) {
  return BranchSearch(context, lifting, judge).run(max_restarts);
}

}  // namespace slcl
