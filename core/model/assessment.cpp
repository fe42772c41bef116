#include "model/assessment.hpp"

#include "linalg/vectors.hpp"

namespace slcl {
namespace {

constexpr double row_rounding = 64 * epsilon;
constexpr double cancellation_allowance = 1e-6;
constexpr double uncertainty_allowance = 100.0;

/// The distance from the bound that a multiplier's sign belongs to, the lower if positive.
double gap(double multiplier, double value, double lower, double upper) {
  return std::max(0.0, multiplier > 0.0 ? value - lower : upper - value);
}

}  // namespace

double Assessment::optimality() const { return std::max(error.stationarity, error.complementarity); }
double Assessment::worst_error() const { return std::max(error.infeasibility, optimality()); }

void Assessor::assess(const UserPoint& point, Assessment& assessment) {
  const int n = data_.variables;
  reduced_gradient_.resize(n);
  column_size_.assign(n, 0.0);
  row_size_.assign(data_.constraints, 0.0);
  for (int j = 0; j < n; ++j) reduced_gradient_[j] = data_.sense * point.gradient[j];
  for (int k = 0; k < length(point.jacobian); ++k) {
    const int i = data_.jacobian.rows[k];
    const int j = data_.jacobian.columns[k];
    const double term = point.jacobian[k] * assessment.lambda[i];
    reduced_gradient_[j] += term;
    column_size_[j] += std::abs(term);
    row_size_[i] += std::abs(point.jacobian[k] * point.x[j]);
  }

  assessment.x = point.x;
  assessment.g = point.g;
  assessment.objective = point.f;
  assessment.z_lower.resize(n);
  assessment.z_upper.resize(n);
  gradient_size_ = 0.0;
  for (int j = 0; j < n; ++j) {
    // A steep slope that a bound takes up must not excuse the other variables.
    const double own = std::abs(point.gradient[j]);
    if (data_.x_lower[j] < data_.x_upper[j]) gradient_size_ = std::max(gradient_size_, std::min(own, column_size_[j]));
    column_size_[j] = std::max(own, cancellation_allowance * column_size_[j]);
    assessment.z_lower[j] = data_.x_lower[j] > -infinity ? std::max(0.0, reduced_gradient_[j]) : 0.0;
    assessment.z_upper[j] = data_.x_upper[j] < infinity ? std::max(0.0, -reduced_gradient_[j]) : 0.0;
  }
  assessment.error = measure(assessment, nullptr);
  if (!all_finite(reduced_gradient_) || !all_finite(assessment.lambda)) assessment.error.stationarity = infinity;
}

KktError Assessor::harsh_error(const Assessment& assessment, const Scaling& scaling) const {
  KktError error = measure(assessment, &scaling);
  error.complementarity =
      std::max(error.complementarity, uncertainty(assessment, std::min(1.0, 1.0 / scaling.objective)));
  return error;
}

double Assessor::multiplier_size(const Assessment& assessment, const Scaling& scaling) const {
  double largest = 0.0;
  for (int i = 0; i < data_.constraints; ++i)
    largest = std::max(largest, std::abs(assessment.lambda[i]) / scaling.g[i]);
  return largest / std::max(1.0, gradient_size_);
}

KktError Assessor::measure(const Assessment& assessment, const Scaling* magnified) const {
  const double scale = std::max(gradient_size_, magnified != nullptr ? std::min(1.0, 1.0 / magnified->objective) : 1.0);
  KktError error{0.0, 0.0, 0.0};
  const auto add = [&error](double size, double multiplier, double value, double lower, double upper) {
    const double distance = gap(multiplier, value, lower, upper);
    if (distance == infinity) {
      error.stationarity = std::max(error.stationarity, size);
    } else if (distance > 0.0) {
      const double unit = std::min(std::max(1.0, std::abs(value)), upper - lower);
      error.complementarity = std::max(error.complementarity, size * std::min(1.0, distance / unit));
    }
  };
  for (int j = 0; j < data_.variables; ++j) {
    const double z = reduced_gradient_[j];
    add(std::abs(z) / std::max(scale, column_size_[j]), z, assessment.x[j], data_.x_lower[j], data_.x_upper[j]);
  }
  for (int i = 0; i < data_.constraints; ++i) {
    const double y = -assessment.lambda[i];
    const double value = assessment.g[i];
    const double lower = data_.g_lower[i];
    const double upper = data_.g_upper[i];
    if (lower < upper) add(std::abs(y) / std::max(scale, std::abs(y)), y, value, lower, upper);
    const double unit = magnified != nullptr ? std::min(1.0, 1.0 / magnified->g[i]) : 1.0;
    const double bound = std::abs(std::clamp(value, lower, upper));
    error.infeasibility = std::max(error.infeasibility, violation(i, value) / std::max(unit, bound));
  }
  return error;
}

double Assessor::uncertainty(const Assessment& assessment, double objective_unit) const {
  const auto near_gap = [](double multiplier, double value, double lower, double upper) {
    const double distance = gap(multiplier, value, lower, upper);
    return distance < 1.0 ? std::abs(multiplier) * distance : 0.0;  // The multiplier of a far bound is mere rounding.
  };
  double sum = 0.0;
  for (int j = 0; j < data_.variables; ++j) {
    sum += near_gap(reduced_gradient_[j], assessment.x[j], data_.x_lower[j], data_.x_upper[j]);
  }
  for (int i = 0; i < data_.constraints; ++i) {
    const double y = -assessment.lambda[i];
    const double value = assessment.g[i];
    sum += std::abs(y) * (std::abs(excess(value, data_.g_lower[i], data_.g_upper[i])) + epsilon * row_size_[i]);
    if (data_.g_lower[i] < data_.g_upper[i]) sum += near_gap(y, value, data_.g_lower[i], data_.g_upper[i]);
  }
  return sum / (uncertainty_allowance * std::max(objective_unit, std::abs(assessment.objective)));
}

double Assessor::violation(int row, double value) const {
  return std::max(0.0, std::abs(excess(value, data_.g_lower[row], data_.g_upper[row])) - row_rounding * row_size_[row]);
}

}  // namespace slcl
