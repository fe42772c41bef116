#include "interior/start.hpp"

#include "linalg/vectors.hpp"

namespace slcl::interior {
namespace {

double off_bounds(double value, double lower, double upper, double push) {
  return value > lower && value < upper ? value : pushed_inside(value, lower, upper, push);
}

}  // namespace

double push_for(Start start) { return start == Start::cold ? 2e-2 : 1e-4; }

void start_primal(const Subproblem& problem, const Iterate& iterate, double push, State& state) {
  state.n = problem.variables();
  state.m = problem.rows();
  state.elastic_rows = problem.elastic_rows;
  state.elastics = Elastics::absent;
  state.primal.resize(state.n + state.m);
  state.barrier.truncate(0);
  for (int j = 0; j < state.n; ++j) {
    state.primal[j] = off_bounds(iterate.x[j], problem.x_lower[j], problem.x_upper[j], push);
    state.barrier.add(j, problem.x_lower[j], problem.x_upper[j]);
  }
  const Vector slack = Vector(state.primal).subspan(state.n);
  row_values(problem, state.x(), slack);
  for (int i = 0; i < state.m; ++i) {
    // A slack goes further in than a variable, and further still if its row is violated: it has much to give way to.
    const double nearest = std::clamp(slack[i], problem.row_lower[i], problem.row_upper[i]);
    const double violation = std::abs(slack[i] - nearest) / std::max(1.0, std::abs(nearest));
    const double furthest = std::isinf(problem.row_upper[i] - problem.row_lower[i]) ? 1e3 : 0.25;
    const double own_push = std::min(furthest, 5.0 * push * (1.0 + violation));
    slack[i] = pushed_inside(slack[i], problem.row_lower[i], problem.row_upper[i], own_push);
    state.barrier.add(state.slack_index(i), problem.row_lower[i], problem.row_upper[i]);
  }
  state.pi = iterate.multipliers;
  if (problem.start == Start::cold) std::ranges::fill(state.pi, 0.0);
}

// In a finely discretized model each bound bears a small share of the objective. Multipliers of 1 would let the barrier
// swamp it.
void guess_bound_multipliers(State& state) {
  const double slopes = sum_norm(state.gradient);
  const double z = slopes == 0.0 ? 1.0 : std::clamp(3.0 * slopes / std::max(1, state.barrier.size()), 1e-3, 1e2);
  state.barrier.restart(state.primal, 0,
                        [z](int /*index*/, double /*sign*/, double /*gap*/, double /*z*/) { return z; });
}

void centre_bound_multipliers(double mu, bool trust_gradient, State& state) {
  state.barrier.restart(state.primal, 0, [&](int index, double sign, double gap, double /*z*/) {
    if (!trust_gradient) return std::min(mu / gap, 1e3);
    return std::max(mu / gap, gap < 1e-2 ? sign * state.gradient[index] : 0.0);
  });
}

void resume(const Subproblem& problem, const Iterate& iterate, double mu, State& state) {
  if (state.elastics == Elastics::bounded) state.barrier.truncate(state.barrier.size() - 2 * state.elastic_rows);
  state.elastics = Elastics::absent;
  state.primal.resize(state.n + state.m);
  state.pi = iterate.multipliers;
  const Vector slack = Vector(state.primal).subspan(state.n);
  if (std::ranges::equal(iterate.x, state.x()) && std::ranges::equal(iterate.slack, slack)) return;

  const double push = std::min(mu, 1e-2);
  for (int j = 0; j < state.n; ++j)
    state.primal[j] = off_bounds(iterate.x[j], problem.x_lower[j], problem.x_upper[j], push);
  for (int i = 0; i < state.m; ++i)
    slack[i] = off_bounds(iterate.slack[i], problem.row_lower[i], problem.row_upper[i], push);
  state.barrier.restart(state.primal, 0, [mu](int /*index*/, double /*sign*/, double gap, double z) {
    return std::clamp(z, 1e-2 * mu / gap, 1e2 * mu / gap);
  });
}

void start_elastics(const Subproblem& problem, Elastics elastics, double mu, State& state) {
  state.elastics = elastics;
  if (elastics != Elastics::free && elastics != Elastics::bounded) return;
  state.residual.resize(state.m);
  row_values(problem, state.x(), state.residual);
  state.primal.resize(elastics == Elastics::free ? state.w_index(0) : state.w_index(state.elastic_rows));
  const int first = state.barrier.size();
  for (int i = 0; i < state.elastic_rows; ++i) {
    const double e = state.primal[state.slack_index(i)] - state.residual[i];
    if (elastics == Elastics::free) {
      state.primal[state.v_index(i)] = e;
      continue;
    }
    // The root of mu / v + mu / w = 2 sigma with v - w = e, in a form that does not cancel.
    const double reach = mu / problem.sigma;
    const double smaller = 0.5 * reach * (1.0 + reach / (std::hypot(reach, e) + std::abs(e)));
    state.primal[state.v_index(i)] = smaller + std::max(e, 0.0);
    state.primal[state.w_index(i)] = smaller + std::max(-e, 0.0);
    state.barrier.add(state.v_index(i), 0.0, infinity);
    state.barrier.add(state.w_index(i), 0.0, infinity);
  }
  state.barrier.restart(state.primal, first,
                        [mu](int /*index*/, double /*sign*/, double gap, double /*z*/) { return mu / gap; });
}

void start_dual_weights(const Subproblem& problem, const Iterate& iterate, Elastics elastics, State& state) {
  if (problem.rho == 0.0 || elastics == Elastics::implicit || elastics == Elastics::free) {
    state.dual_weights.clear();
  } else if (state.dual_weights.empty() || std::ranges::equal(iterate.x, problem.origin)) {
    state.dual_weights.assign(problem.y.begin(), problem.y.end());
  }
}

void recentre(const Subproblem& problem, double mu, State& state) {
  constexpr double typical_multiplier = 100.0;  // The largest slope of a scaled objective.
  const double push = std::min(push_for(Start::cold), mu / typical_multiplier);
  for (int j = 0; j < state.n; ++j)
    state.primal[j] = pushed_inside(state.primal[j], problem.x_lower[j], problem.x_upper[j], push);
  for (int i = 0; i < state.m; ++i) {
    double& slack = state.primal[state.slack_index(i)];
    slack = pushed_inside(slack, problem.row_lower[i], problem.row_upper[i], push);
  }
  state.barrier.truncate(state.barrier.size() - 2 * state.elastic_rows);
  state.barrier.restart(state.primal, 0,
                        [mu](int /*index*/, double /*sign*/, double gap, double z) { return std::max(z, mu / gap); });
  start_elastics(problem, Elastics::bounded, mu, state);
}

}  // namespace slcl::interior
