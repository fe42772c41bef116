#pragma once

#include <cmath>
#include <vector>

#include "model/model.hpp"

namespace slcl {

/// A variable that has moved by less than this share of itself has too few digits left to meet the usual tolerance.
inline constexpr double far_origin_share = 3e-7;

inline bool has_far_origin(const NlpData& data, ConstVector x, int j) {
  return std::abs(x[j] - data.x_start[j]) <= far_origin_share * std::abs(x[j]);
}

/// How fast each entry of the Lagrangian's gradient changes near a point. An empty vector means "not known".
struct LocalCurvature {
  /// |H| |x|: the size of the terms that cancel inside the user's functions. It is known only once the iterates have
  /// come to rest, so that it cannot excuse a point from which they still descend.
  std::vector<double> hidden_terms;
  std::vector<double> origin_terms;  ///< The part of those from variables that are counted from a far origin.
  std::vector<double> diagonal;      ///< |H_jj|.
};

/// Follows the iterates at no cost in evaluations: by the subsolver's latest Hessian or, without one, by the change of
/// the gradient over short steps.
class CurvatureTracker {
 public:
  /// Takes the next iterate.
  const LocalCurvature& at(const Model& model, const UserPoint& point, ConstVector x_size);

 private:
  void read_hessian(const NlpData& data, const Model::UserHessian& hessian, ConstVector x, bool is_at_rest);
  void read_secant(const NlpData& data, const UserPoint& point, double step);

  LocalCurvature curvature_;
  double previous_f_ = infinity;
  std::vector<double> previous_x_;
  std::vector<double> previous_gradient_;
  std::vector<double> origin_rates_;  ///< What the steps of variables with a far origin have shown.
  std::vector<double> secant_terms_;  ///< The largest that the steps have shown since the last long one.
};

}  // namespace slcl
