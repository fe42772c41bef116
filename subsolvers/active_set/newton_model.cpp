#include "active_set/newton_model.hpp"

#include <utility>

#include "linalg/vectors.hpp"

namespace slcl::active_set {
namespace {

// A warm start's gap or multiplier below it is taken for 0: a solution to the usual tolerance leaves about so much.
constexpr double near_bound = 1e-7;
constexpr double on_bound = 1e-10;          // What the QP's regularization leaves of an active row.
constexpr double qp_tolerance_share = 0.1;  // Of omega, so that the QP's solution meets that with room to spare.

double size_of(double value) { return std::max(1.0, std::abs(value)); }

std::unique_ptr<Qp> make_qp(const Subproblem& problem, int elastic_rows, int penalty_rows,
                            const FactorizationSettings& settings) {
  const int n = problem.variables();
  const Pattern& a = problem.row_pattern;
  CompressedRows rows;
  const auto add_row = [&](int i) {
    rows.column.insert(rows.column.end(), a.column.begin() + a.start[i], a.column.begin() + a.start[i + 1]);
    if (i < elastic_rows) rows.column.insert(rows.column.end(), {n + 2 * i, n + 2 * i + 1});
    rows.end_row();
  };
  for (int i = 0; i < problem.rows(); ++i) add_row(i);
  for (int i = 0; i < penalty_rows; ++i) add_row(i);
  return std::make_unique<Qp>(n + 2 * elastic_rows, problem.hessian_pattern, rows.view(), settings);
}

}  // namespace

void NewtonModel::guess_working_set(const Subproblem& problem, const Iterate& iterate) {
  status_.assign(problem.variables() + 2 * problem.elastic_rows, ActiveStatus::lower);
  row_status_.assign(problem.rows() + problem.elastic_rows, ActiveStatus::lower);
  needed_elastics_ = false;
  const auto side = [](double value, double lower, double upper, double reach) {
    return value - lower <= reach * size_of(value)   ? ActiveStatus::lower
           : upper - value <= reach * size_of(value) ? ActiveStatus::upper
                                                     : ActiveStatus::free;
  };
  const bool is_cold = problem.start == Start::cold;
  for (int j = 0; j < problem.variables(); ++j) {
    status_[j] = side(iterate.x[j], problem.x_lower[j], problem.x_upper[j], is_cold ? 0.0 : near_bound);
  }
  for (int i = 0; i < problem.rows(); ++i) {
    const double pi = is_cold ? 0.0 : iterate.multipliers[i];
    row_status_[i] = pi > near_bound    ? ActiveStatus::lower
                     : pi < -near_bound ? ActiveStatus::upper
                                        : ActiveStatus::free;
  }
}

void NewtonModel::pose_projection(const Subproblem& problem, ConstVector x, bool all_rows) {
  x_.assign(x.begin(), x.end());
  select_qp(problem, Form::plain);
  lacks_elastics_ = false;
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

bool NewtonModel::pose(const Subproblem& problem, const Iterate& iterate, ConstVector elastics,
                       const Oracle::Values& values, const Oracle::Slopes& slopes, ConstVector weights) {
  const std::optional<ConstVector> hessian = problem.oracle->curvature(iterate.x, weights);
  if (!hessian) return false;
  const bool departs = problem.elastic_rows > 0 && !std::ranges::equal(iterate.x, problem.origin);
  const bool has_elastics = problem.elastic_rows > 0 && problem.sigma > 0.0 && problem.sigma < infinity;
  x_ = iterate.x;
  elastics_.assign(2UL * problem.elastic_rows, 0.0);
  for (int i = 0; has_elastics && i < length(elastics); ++i)
    elastics_[2 * i + (elastics[i] < 0.0 ? 1 : 0)] = std::abs(elastics[i]);
  if (max_norm(elastics_) > 0.0) needed_elastics_ = true;
  select_qp(problem, departs && problem.sigma > 0.0 && problem.rho > 0.0 ? Form::penalized : Form::plain);
  lacks_elastics_ = has_elastics && form_ == Form::plain;
  std::ranges::copy(*hessian, qp_->hessian().begin());
  std::ranges::copy(slopes.gradient, qp_->data().gradient.begin());
  std::ranges::copy(iterate.multipliers, centre_.begin());
  if (problem.rho == 0.0) {
    add_transposed(problem.row_pattern, slopes.departure_jacobian, -1.0, problem.y, qp_->data().gradient);
  }
  const std::span<const int> start = problem.row_pattern.start;
  for (int i = 0; i < problem.elastic_rows; ++i) {
    const ConstVector row = slopes.departure_jacobian.subspan(start[i], start[i + 1] - start[i]);
    fill_departure(problem, i, values.departure[i], row);
  }
  if (has_elastics && form_ == Form::penalized) open_elastics(problem);
  return true;
}

// Most steps use no elastic, and the QP without them is half the size. It has the same solution just if its
// multipliers stay within sigma of y.
Qp::End NewtonModel::minimize(const Subproblem& problem, double radius) {
  if (lacks_elastics_ && !needed_elastics_ && solve_qp(problem, radius) == Qp::End::solved) {
    int row = 0;
    while (row < problem.elastic_rows && std::abs(multiplier(row) - problem.y[row]) <= problem.sigma) ++row;
    if (row == problem.elastic_rows) return keep_working_set(problem, radius, Qp::End::solved);
  }
  if (std::exchange(lacks_elastics_, false)) {
    Qp& plain = *qp_;
    select_qp(problem, Form::elastic);
    std::ranges::copy(plain.hessian(), qp_->hessian().begin());
    std::ranges::copy(plain.data().gradient, qp_->data().gradient.begin());
    open_elastics(problem);
  }
  const Qp::End end = solve_qp(problem, radius);
  needed_elastics_ = uses_elastics();
  return keep_working_set(problem, radius, end);
}

Qp::End NewtonModel::solve_qp(const Subproblem& problem, double radius) {
  QpData& data = qp_->data();
  const std::span<ActiveStatus> working_set = qp_->working_set();
  std::copy_n(status_.begin(), first_row_, working_set.begin());
  std::copy_n(row_status_.begin(), centre_.size(), working_set.begin() + first_row_);
  for (int j = 0; j < problem.variables(); ++j) {
    data.lower[j] = std::max(problem.x_lower[j] - x_[j], -radius * size_of(x_[j]));
    data.upper[j] = std::min(problem.x_upper[j] - x_[j], radius * size_of(x_[j]));
    if (!is_within_reach(problem, j, working_set[j], radius)) working_set[j] = ActiveStatus::free;
  }
  data.centre = centre_;
  data.tolerance = qp_tolerance_share * problem.tolerance;
  data.feasibility_tolerance = problem.feasibility_tolerance;
  return qp_->solve(*problem.supervisor);
}

/// Keeps the Qp's working set, less the edges of the trust region, and passes its end on.
Qp::End NewtonModel::keep_working_set(const Subproblem& problem, double radius, Qp::End end) {
  std::ranges::copy(qp_->working_set().first(first_row_), status_.begin());
  std::ranges::copy(qp_->working_set().subspan(first_row_), row_status_.begin());
  for (int j = 0; j < problem.variables(); ++j) {
    if (!is_within_reach(problem, j, status_[j], radius)) status_[j] = ActiveStatus::free;
  }
  return end;
}

bool NewtonModel::is_within_reach(const Subproblem& problem, int variable, ActiveStatus side, double radius) const {
  const double bound = side == ActiveStatus::lower ? problem.x_lower[variable] : problem.x_upper[variable];
  return std::abs(bound - x_[variable]) <= radius * size_of(x_[variable]);
}

bool NewtonModel::correct(const Subproblem& problem, ConstVector departure, Vector x) {
  const ConstVector change = qp_->response_to(departure).first(x.size());
  for (int j = 0; j < length(x); ++j) x[j] = std::clamp(x[j] - change[j], problem.x_lower[j], problem.x_upper[j]);
  return max_norm(change) > 0.0 && max_norm(change) <= max_norm(step());
}

void NewtonModel::drop_distant_bounds(const Subproblem& problem) {
  const QpData& data = qp_->data();
  for (int k = 0; k < first_row_ + problem.rows(); ++k) {
    ActiveStatus& status = k < first_row_ ? status_[k] : row_status_[k - first_row_];
    if (std::abs(status == ActiveStatus::lower ? data.lower[k] : data.upper[k]) > on_bound) status = ActiveStatus::free;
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
    if (length == 1.0 && status_[j] != ActiveStatus::free)
      x[j] = status_[j] == ActiveStatus::lower ? problem.x_lower[j] : problem.x_upper[j];
  }
}

bool NewtonModel::uses_elastics() const {
  const ConstVector changes = qp_->solution().subspan(x_.size());
  return !std::ranges::equal(changes, ConstVector(elastics_).first(changes.size()), {}, std::negate());
}

bool NewtonModel::write_weights(const Subproblem& problem, std::vector<double>& weights) const {
  if (form_ != Form::penalized) return false;
  weights.resize(problem.elastic_rows);
  for (int i = 0; i < problem.elastic_rows; ++i) weights[i] = multiplier(problem.rows() + i);
  return true;
}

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

/// Also poses every row as a hard one, with its elastics fixed at 0.
void NewtonModel::select_qp(const Subproblem& problem, Form form) {
  const int elastic_rows = form == Form::plain ? 0 : problem.elastic_rows;
  std::unique_ptr<Qp>& qp = qps_[static_cast<int>(form)];
  if (!qp) qp = make_qp(problem, elastic_rows, form == Form::penalized ? elastic_rows : 0, settings_);
  qp_ = qp.get();
  form_ = form;
  first_row_ = problem.variables() + 2 * elastic_rows;
  QpData& data = qp_->data();
  centre_.resize(data.centre.size());
  rows_.resize(problem.rows());
  row_values(problem, x_, rows_);
  std::fill(data.lower.begin() + problem.variables(), data.lower.begin() + first_row_, 0.0);
  std::fill(data.upper.begin() + problem.variables(), data.upper.begin() + first_row_, 0.0);
  for (int i = 0; i < problem.rows(); ++i) {
    const Vector row = qp_->row(i);
    const int first = problem.row_pattern.start[i];
    std::copy_n(problem.row_entries.begin() + first, problem.row_pattern.start[i + 1] - first, row.begin());
    if (i < elastic_rows) std::ranges::copy(std::array{1.0, -1.0}, row.end() - 2);
    data.lower[first_row_ + i] = problem.row_lower[i] - rows_[i];
    data.upper[first_row_ + i] = problem.row_upper[i] - rows_[i];
    data.regularization[i] = 0.0;
  }
}

void NewtonModel::fill_departure(const Subproblem& problem, int row, double departure, ConstVector departure_jacobian) {
  QpData& data = qp_->data();
  if (problem.sigma == 0.0) {  // A free elastic leaves the row, linearized here, under the penalty alone.
    add_scaled(1.0, departure_jacobian, qp_->row(row));
    data.lower[first_row_ + row] -= departure;
    data.upper[first_row_ + row] -= departure;
    data.regularization[row] = 1.0 / problem.rho;
    centre_[row] = problem.y[row];
  } else if (form_ == Form::penalized) {  // d = D + G p - v + w.
    const int penalty = problem.rows() + row;
    std::ranges::copy(std::array{-1.0, 1.0}, std::ranges::copy(departure_jacobian, qp_->row(penalty).begin()).out);
    data.lower[first_row_ + penalty] = data.upper[first_row_ + penalty] = -departure;
    data.regularization[penalty] = 1.0 / problem.rho;
    centre_[penalty] = problem.y[row];
  }
}

// The Qp's variables are changes, so that it starts at the iterate and a shift of its Hessian only shortens the step.
// Without penalty rows, d is just w - v, and the elastics bear its terms themselves.
void NewtonModel::open_elastics(const Subproblem& problem) {
  QpData& data = qp_->data();
  const double own_share = form_ == Form::penalized ? 0.0 : 1.0;
  for (int k = 0; k < 2 * problem.elastic_rows; ++k) {
    const int row = k / 2;
    const double sign = k % 2 == 0 ? 1.0 : -1.0;
    data.lower[problem.variables() + k] = -elastics_[k];
    data.upper[problem.variables() + k] = infinity;
    data.gradient[problem.variables() + k] =
        problem.sigma + own_share * (sign * problem.y[row] + problem.rho * elastics_[k]);
    qp_->hessian()[length(problem.hessian_pattern.column) + k] = own_share * problem.rho;
    if (elastics_[k] == 0.0) continue;
    status_[problem.variables() + k] = ActiveStatus::free;
    for (std::vector<double>* bounds : {&data.lower, &data.upper}) {
      (*bounds)[first_row_ + row] -= sign * elastics_[k];
      if (form_ == Form::penalized) (*bounds)[first_row_ + problem.rows() + row] += sign * elastics_[k];
    }
  }
}

}  // namespace slcl::active_set
