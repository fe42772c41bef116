// The user's NLP, validated and made regular, still in the user's units and order.
#pragma once

#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#include "slcl/nlp.hpp"

namespace slcl {

/// The message names the first bad entry.
struct InvalidProblem : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Zero-based, in the user's order, duplicates kept.
struct Triplets {
  std::vector<int> rows;
  std::vector<int> columns;

  bool operator==(const Triplets&) const = default;
};

/// Everything that an NLP declares.
struct NlpData {
  int variables = 0;
  int constraints = 0;
  double sense = 1.0;  ///< -1 to maximize.
  std::vector<double> x_lower, x_upper, g_lower, g_upper;  ///< Absent bounds are infinite.
  std::vector<double> x_start;                             ///< Within the bounds.
  std::vector<double> lambda_start;                        ///< Zero without a warm start.
  std::vector<Linearity> linearity;
  Triplets jacobian;
  Triplets hessian;  ///< Mirrored into the lower triangle.
  bool has_hessian = false;
  bool has_scaling = false;
  double objective_scale = 1.0;
  std::vector<double> x_scale, g_scale;  ///< Only if has_scaling.
  std::vector<std::string> warnings;
};

/// Queries and validates, without any evaluation. Throws InvalidProblem.
NlpData read_nlp_data(Nlp& nlp, bool want_hessian, bool want_multipliers);

/// Calls the NLP: tracks new_x, counts and times, rejects non-finite values, and differences what is unavailable.
/// Evaluations return false where undefined. Values are the user's own, so f is not negated for a maximization.
class CheckedNlp {
 public:
  CheckedNlp(Nlp& nlp, NlpData data);
  ~CheckedNlp();

  [[nodiscard]] const NlpData& data() const { return data_; }
  [[nodiscard]] std::string variable_name(int index) const;
  [[nodiscard]] std::string constraint_name(int index) const;

  bool objective(ConstVector x, double& f);
  bool constraints(ConstVector x, Vector g);

  /// `f` and `g` are the values at x, for differences to start from.
  bool gradient(ConstVector x, double f, Vector gradient);
  bool jacobian(ConstVector x, ConstVector g, Vector values);
  bool hessian(ConstVector x, double objective_factor, ConstVector lambda, Vector values);

  /// Whether any first derivative so far came from differences.
  [[nodiscard]] bool is_differenced() const;

  /// Turns forward differences central. Returns whether that changes anything.
  bool use_central_differences();

  /// Names the function, row and variable of the latest undefined evaluation.
  [[nodiscard]] std::string last_failure() const;

  /// The evaluation counts; majors and minors are 0.
  [[nodiscard]] const Counts& counts() const { return counts_; }
  [[nodiscard]] double seconds() const { return seconds_; }

 private:
  Nlp& nlp_;
  NlpData data_;
  Counts counts_;
  double seconds_ = 0.0;
};

}  // namespace slcl
