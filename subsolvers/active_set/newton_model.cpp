#include "active_set/newton_model.hpp"

#include "linalg/vectors.hpp"

namespace slcl::active_set {
namespace {

constexpr double near_bound = 1e-7;

double size_of(double value) { return std::max(1.0, std::abs(value)); }

std::unique_ptr<Qp> make_qp(const Subproblem& problem, bool with_penalty_rows, int threads) {
  const int n = problem.variables();
  const Pattern& a = problem.row_pattern;
  CompressedRows rows;
  const auto add_row = [&](int i) {
    rows.column.insert(rows.column.end(), a.column.begin() + a.start[i], a.column.begin() + a.start[i + 1]);
    if (i < problem.elastic_rows) rows.column.insert(rows.column.end(), {n + 2 * i, n + 2 * i + 1});
    rows.end_row();
  };
  for (int i = 0; i < problem.rows(); ++i) add_row(i);
  for (int i = 0; with_penalty_rows && i < problem.elastic_rows; ++i) add_row(i);
  return std::make_unique<Qp>(n + 2 * problem.elastic_rows, problem.hessian_pattern, rows.view(), threads);
}

}  // namespace

void NewtonModel::guess_working_set(const Subproblem& problem, const Iterate& iterate) {
  first_row_ = problem.variables() + 2 * problem.elastic_rows;
  holds_.assign(first_row_ + problem.rows() + problem.elastic_rows, Hold::lower);
  const auto side = [](double value, double lower, double upper, double reach) {
    return value - lower <= reach * size_of(value)   ? Hold::lower
           : upper - value <= reach * size_of(value) ? Hold::upper
                                                     : Hold::free;
  };
  const bool is_cold = problem.start == Start::cold;
  for (int j = 0; j < problem.variables(); ++j) {
    holds_[j] = side(iterate.x[j], problem.x_lower[j], problem.x_upper[j], is_cold ? 0.0 : near_bound);
  }
  for (int i = 0; i < problem.rows(); ++i) {
    const double pi = is_cold ? 0.0 : iterate.multipliers[i];
    holds_[first_row_ + i] = pi > near_bound ? Hold::lower : pi < -near_bound ? Hold::upper : Hold::free;
  }
}

void NewtonModel::pose_projection(const Subproblem& problem, ConstVector x, bool all_rows) {
  select_qp(problem, x, false);
  fill_rows(problem);
  QpData& data = qp_->data();
  std::ranges::fill(qp_->hessian(), 0.0);
  for (int j = 0; j < problem.variables(); ++j) qp_->hessian()[problem.hessian_pattern.start[j + 1] - 1] = 1.0;
  std::ranges::fill(data.gradient, 0.0);
  std::ranges::fill(centre_, 0.0);
  for (int i = 0; !all_rows && i < problem.elastic_rows; ++i) {
    data.lower[first_row_ + i] = -infinity;
    data.upper[first_row_ + i] = infinity;
  }
}

bool NewtonModel::pose(const Subproblem& problem, const Iterate& iterate, const Oracle::Values& values,
                       const Oracle::Slopes& slopes, ConstVector weights) {
  const std::optional<ConstVector> hessian = problem.oracle->curvature(iterate.x, weights);
  if (!hessian) return false;
  const bool departs = problem.elastic_rows > 0 && !std::ranges::equal(iterate.x, problem.origin);
  select_qp(problem, iterate.x, departs && problem.sigma > 0.0 && problem.rho > 0.0);
  fill_rows(problem);
  std::ranges::copy(*hessian, qp_->hessian().begin());
  std::ranges::copy(slopes.gradient, qp_->data().gradient.begin());
  std::ranges::copy(iterate.multipliers, centre_.begin());
  if (problem.rho == 0.0)
    add_transposed(problem.row_pattern, slopes.departure_jacobian, -1.0, problem.y, qp_->data().gradient);
  const std::span<const int> start = problem.row_pattern.start;
  for (int i = 0; i < problem.elastic_rows; ++i) {
    fill_elastic_row(problem, i, values.departure[i],
                     slopes.departure_jacobian.subspan(start[i], start[i + 1] - start[i]));
  }
  return true;
}

Qp::End NewtonModel::minimize(const Subproblem& problem, double radius) {
  QpData& data = qp_->data();
  const std::span<Hold> holds = qp_->holds();
  const auto is_real = [&](int j) {  // As opposed to the edge of the trust region.
    return std::abs((holds[j] == Hold::lower ? problem.x_lower[j] : problem.x_upper[j]) - x_[j]) <=
           radius * size_of(x_[j]);
  };
  std::copy_n(holds_.begin(), holds.size(), holds.begin());
  for (int j = 0; j < problem.variables(); ++j) {
    data.lower[j] = std::max(problem.x_lower[j] - x_[j], -radius * size_of(x_[j]));
    data.upper[j] = std::min(problem.x_upper[j] - x_[j], radius * size_of(x_[j]));
    if (!is_real(j)) holds[j] = Hold::free;
  }
  data.centre = centre_;
  data.tolerance = 0.1 * problem.tolerance;
  data.feasibility_tolerance = problem.feasibility_tolerance;
  const Qp::End end = qp_->solve(*problem.supervisor);
  std::ranges::copy(holds, holds_.begin());
  for (int j = 0; j < problem.variables(); ++j) {
    if (!is_real(j)) holds_[j] = Hold::free;
  }
  return end;
}

bool NewtonModel::correct(const Subproblem& problem, ConstVector departure, Vector x) {
  const ConstVector change = qp_->response_to(departure).first(x.size());
  for (int j = 0; j < length(x); ++j) x[j] = std::clamp(x[j] - change[j], problem.x_lower[j], problem.x_upper[j]);
  return max_norm(change) > 0.0 && max_norm(change) <= max_norm(step());
}

void NewtonModel::drop_distant_holds(const Subproblem& problem) {
  const QpData& data = qp_->data();
  for (int k = 0; k < first_row_ + problem.rows(); ++k) {
    if (std::abs(holds_[k] == Hold::lower ? data.lower[k] : data.upper[k]) > 1e-10) holds_[k] = Hold::free;
  }
}

double NewtonModel::step_length() const {
  const ConstVector p = step();
  double longest = 0.0;
  for (int j = 0; j < length(p); ++j) longest = std::max(longest, std::abs(p[j]) / size_of(x_[j]));
  return longest;
}

void NewtonModel::write_point(const Subproblem& problem, double length, Vector x) const {
  const ConstVector p = step();
  for (int j = 0; j < problem.variables(); ++j) {
    x[j] = std::clamp(x_[j] + length * p[j], problem.x_lower[j], problem.x_upper[j]);
    if (length == 1.0 && holds_[j] != Hold::free)
      x[j] = holds_[j] == Hold::lower ? problem.x_lower[j] : problem.x_upper[j];
  }
}

bool NewtonModel::uses_elastics() const { return max_norm(qp_->solution().subspan(x_.size())) > 0.0; }

double NewtonModel::curvature_along_step(const Subproblem& problem) const {
  const ConstVector p = step();
  const ConstVector hessian = qp_->hessian();
  double sum = 0.0;
  for (int j = 0; j < length(p); ++j) {
    const double diagonal = hessian[problem.hessian_pattern.start[j + 1] - 1];
    sum += p[j] * (2.0 * row_dot(problem.hessian_pattern, hessian, j, p) - diagonal * p[j]);
  }
  return sum;
}

double NewtonModel::take_seconds() {
  double seconds = 0.0;
  for (const auto& qp : qps_) seconds += qp ? qp->take_seconds() : 0.0;
  return seconds;
}

void NewtonModel::select_qp(const Subproblem& problem, ConstVector x, bool with_penalty_rows) {
  std::unique_ptr<Qp>& qp = qps_[with_penalty_rows ? 1 : 0];
  if (!qp) qp = make_qp(problem, with_penalty_rows, threads_);
  qp_ = qp.get();
  has_penalty_rows_ = with_penalty_rows;
  x_.assign(x.begin(), x.end());
  centre_.resize(qp_->data().centre.size());
}

/// Poses every row as a hard one, with its elastics fixed at 0.
void NewtonModel::fill_rows(const Subproblem& problem) {
  QpData& data = qp_->data();
  rows_.resize(problem.rows());
  row_values(problem, x_, rows_);
  std::fill(data.upper.begin() + problem.variables(), data.upper.begin() + first_row_, 0.0);
  for (int i = 0; i < problem.rows(); ++i) {
    const Vector row = qp_->row(i);
    const int first = problem.row_pattern.start[i];
    std::copy_n(problem.row_entries.begin() + first, problem.row_pattern.start[i + 1] - first, row.begin());
    if (i < problem.elastic_rows) std::ranges::copy(std::array{1.0, -1.0}, row.end() - 2);
    data.lower[first_row_ + i] = problem.row_lower[i] - rows_[i];
    data.upper[first_row_ + i] = problem.row_upper[i] - rows_[i];
    data.softness[i] = 0.0;
  }
}

void NewtonModel::fill_elastic_row(const Subproblem& problem, int row, double departure,
                                   ConstVector departure_jacobian) {
  QpData& data = qp_->data();
  if (problem.sigma == 0.0) {  // A free elastic leaves the row, linearized here, under the penalty alone.
    add_scaled(1.0, departure_jacobian, qp_->row(row));
    data.lower[first_row_ + row] -= departure;
    data.upper[first_row_ + row] -= departure;
    data.softness[row] = 1.0 / problem.rho;
    centre_[row] = problem.y[row];
    return;
  }
  if (has_penalty_rows_) {  // d = D + G p - v + w.
    const int penalty = problem.rows() + row;
    std::ranges::copy(std::array{-1.0, 1.0}, std::ranges::copy(departure_jacobian, qp_->row(penalty).begin()).out);
    data.lower[first_row_ + penalty] = data.upper[first_row_ + penalty] = -departure;
    data.softness[penalty] = 1.0 / problem.rho;
    centre_[penalty] = problem.y[row];
  }
  for (int side = 0; problem.sigma < infinity && side < 2; ++side) {
    const int index = problem.variables() + 2 * row + side;
    data.upper[index] = infinity;
    data.gradient[index] = problem.sigma + (has_penalty_rows_ ? 0.0 : side == 0 ? problem.y[row] : -problem.y[row]);
    qp_->hessian()[length(problem.hessian_pattern.column) + 2 * row + side] = has_penalty_rows_ ? 0.0 : problem.rho;
  }
}

}  // namespace slcl::active_set
