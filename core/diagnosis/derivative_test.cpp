#include "diagnosis/derivative_test.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numeric>
#include <set>

#include "derivatives/probes.hpp"
#include "linalg/stopwatch.hpp"
#include "text/text.hpp"

namespace slcl {
namespace {

constexpr int the_objective = -1;
constexpr double value_rounding = 1e-14;  // The relative error allowed to a function's value.
constexpr double least_missing = 1e-8;    // A smaller slope outside the structure may be noise.
constexpr std::size_t faults_shown = 10;

// Unasked, only so many variables are tested one by one, and only an error above this share is blamed.
constexpr int columns_tested = 8;
constexpr double gross_error = 1e-2;

/// The claim that a vector function's derivative has these entries, and zeros elsewhere.
struct Claim {
  VectorFunction function{};
  int size = 0;
  std::vector<std::map<int, double>> columns{};
  std::function<bool(int item, int variable)> is_tested{};
  std::function<bool(int item, int variable)> is_declared{};
  std::function<std::string(int item, int variable)> name{};
};

struct Fault {
  double error;  ///< Relative.
  std::string text;
};

class Checker {
 public:
  Checker(CheckedNlp& nlp, const Settings& settings, Log& log) : nlp_(nlp), settings_(settings), log_(log) {}

  void run() {
    if (!find_point(data_.x_start)) return log_.warning("derivative test: not done, as " + nlp_.last_failure());
    if (nlp_.is_gradient_differenced()) log_.note("Derivative test: the model gives no gradient");
    if (nlp_.is_jacobian_differenced()) log_.note("Derivative test: the model gives no Jacobian");
    test(first_derivatives());
    test_linear_rows();
    if (settings_.derivative_test == DerivativeTest::second_order) test_second_derivatives();
    if (untested_ > 0) {
      log_.warning("derivative test: " + std::to_string(untested_) + " column(s) left out, undefined or out of time");
    }
    if (faults_.empty()) return log_.note("Derivative test: no faults found");
    std::ranges::stable_sort(faults_, std::greater(), &Fault::error);
    for (std::size_t k = 0; k < std::min(faults_shown, faults_.size()); ++k)
      log_.warning("derivative test: " + faults_[k].text);
    log_.warning("derivative test: " + std::to_string(faults_.size()) + " fault(s) found" +
                 (faults_.size() > faults_shown ? "; the worst are shown" : ""));
  }

  /// Halves the variables, and goes on with those along which the claim is further off.
  std::string find_one_fault(ConstVector x) {
    if (!find_point(x) || (nlp_.is_gradient_differenced() && (nlp_.is_jacobian_differenced() || jacobian_.empty())))
      return {};
    const Claim claim = first_derivatives();
    int first = 0;
    for (int end = data_.variables; end - first > columns_tested;) {
      const int middle = std::midpoint(first, end);
      (mismatch(claim, first, middle) >= mismatch(claim, middle, end) ? end : first) = middle;
    }
    test(claim, first, first + columns_tested);
    const auto worst = std::ranges::max_element(faults_, {}, &Fault::error);
    return worst != faults_.end() && worst->error > gross_error ? worst->text : std::string();
  }

 private:
  /// A start is often special (all zero, say) in a way that hides errors, so the point is moved off it if it can be.
  bool find_point(ConstVector near) {
    constexpr double golden_ratio = 0.6180339887498949;  // Its multiples spread most evenly.
    constexpr std::array radii{0.1, 1e-3, 0.0};          // Relative. The later ones are for a narrow domain.
    constexpr double short_of_bound = 0.9;
    for (const double radius : radii) {
      for (int j = 0; j < data_.variables; ++j) {
        const double fraction = 0.5 + 0.5 * std::fmod((j + 1) * golden_ratio, 1.0);
        const Probes room = place_probes(data_, j, near[j], {.points = 1, .relative_step = radius});
        x_[j] = std::lerp(room.base, room.far, short_of_bound * fraction);
      }
      if (nlp_.objective(x_, f_) && nlp_.constraints(x_, g_) && nlp_.gradient(x_, f_, gradient_) &&
          nlp_.jacobian(x_, g_, jacobian_)) {
        return true;
      }
    }
    return false;
  }

  [[nodiscard]] std::string function_name(int row) const {
    return row == the_objective ? "the objective" : "row " + nlp_.constraint_name(row);
  }

  /// The items are f and then g.
  Claim first_derivatives() {
    Claim claim{.size = 1 + data_.constraints, .columns = std::vector<std::map<int, double>>(data_.variables)};
    claim.function = [this](ConstVector x, Vector values) {
      return nlp_.objective(x, values[0]) && nlp_.constraints(x, values.subspan(1));
    };
    for (int j = 0; j < data_.variables; ++j) claim.columns[j][0] = gradient_[j];
    for (std::size_t k = 0; k < jacobian_.size(); ++k) {
      claim.columns[data_.jacobian.columns[k]][1 + data_.jacobian.rows[k]] += jacobian_[k];
      jacobian_structure_.emplace(data_.jacobian.rows[k], data_.jacobian.columns[k]);
    }
    claim.is_declared = [this](int item, int j) { return item == 0 || jacobian_structure_.contains({item - 1, j}); };
    claim.is_tested = [this, is_declared = claim.is_declared](int item, int j) {
      return item == 0 ? !nlp_.is_gradient_differenced() : !nlp_.is_jacobian_differenced() || !is_declared(item, j);
    };
    claim.name = [this](int item, int j) {
      return "the derivative of " + function_name(item - 1) + " with respect to " + nlp_.variable_name(j);
    };
    return claim;
  }

  /// The items are the first derivatives, each a function and a variable.
  void test_second_derivatives() {
    if (!data_.has_hessian) return log_.note("Derivative test: no Hessian is given, or none is used");
    if (nlp_.is_differenced()) return log_.warning("derivative test: the Hessian's test needs the first derivatives");

    std::vector<std::pair<int, int>> items;
    std::map<std::pair<int, int>, int> item_numbers;
    const auto item_of = [&](int function, int variable) {
      const auto [known, is_new] = item_numbers.try_emplace({function, variable}, static_cast<int>(items.size()));
      if (is_new) items.emplace_back(function, variable);
      return known->second;
    };
    for (int j = 0; j < data_.variables; ++j) item_of(the_objective, j);
    std::vector<int> item_of_entry(jacobian_.size());
    std::ranges::transform(data_.jacobian.rows, data_.jacobian.columns, item_of_entry.begin(), item_of);

    Claim claim{.columns = std::vector<std::map<int, double>>(data_.variables)};
    const auto& [rows, columns] = data_.hessian;
    std::vector<double> lambda(data_.constraints), hessian(rows.size());
    for (int function = the_objective; function < data_.constraints; ++function) {
      if (is_out_of_time()) return log_.warning("derivative test: out of time before the Hessian's test");
      for (int i = 0; i < data_.constraints; ++i) lambda[i] = i == function ? 1.0 : 0.0;
      if (!nlp_.hessian(x_, function == the_objective ? 1.0 : 0.0, lambda, hessian)) {
        return log_.warning("derivative test: " + nlp_.last_failure());
      }
      for (std::size_t k = 0; k < hessian.size(); ++k) {
        if (hessian[k] == 0.0) continue;
        claim.columns[columns[k]][item_of(function, rows[k])] += hessian[k];
        if (rows[k] != columns[k]) claim.columns[rows[k]][item_of(function, columns[k])] += hessian[k];
      }
    }
    std::set<std::pair<int, int>> structure;
    for (std::size_t k = 0; k < rows.size(); ++k) structure.emplace(columns[k], rows[k]);

    claim.size = static_cast<int>(items.size());
    claim.function = [&](ConstVector x, Vector values) {
      std::ranges::fill(values, 0.0);
      if (!nlp_.gradient(x, f_, values.first(x.size())) || !nlp_.jacobian(x, g_, jacobian_)) return false;
      for (std::size_t k = 0; k < jacobian_.size(); ++k) values[item_of_entry[k]] += jacobian_[k];
      return true;
    };
    claim.is_tested = [&](int item, int j) { return items[item].second >= j || data_.is_fixed(items[item].second); };
    claim.is_declared = [&](int item, int j) { return structure.contains(std::minmax(items[item].second, j)); };
    claim.name = [&](int item, int j) {
      return "the second derivative of " + function_name(items[item].first) + " with respect to " +
             nlp_.variable_name(items[item].second) + " and " + nlp_.variable_name(j);
    };
    test(claim);
  }

  void test_linear_rows() {
    std::vector<double> g(data_.constraints), slopes(jacobian_.size());
    if (nlp_.is_jacobian_differenced() || !nlp_.constraints(data_.x_start, g) ||
        !nlp_.jacobian(data_.x_start, g, slopes))
      return;
    std::set<int> curved;
    for (std::size_t k = 0; k < slopes.size(); ++k) {
      const int i = data_.jacobian.rows[k];
      const bool differs = std::abs(slopes[k] - jacobian_[k]) > least_missing * std::abs(jacobian_[k]);
      if (data_.linearity[i] != Linearity::linear || !differs || !curved.insert(i).second) continue;
      faults_.push_back({infinity, function_name(i) + " is declared linear, but its slope in " +
                                       nlp_.variable_name(data_.jacobian.columns[k]) + " changes"});
    }
  }

  /// The largest relative error of the claim along a step in these variables.
  double mismatch(const Claim& claim, int first, int end) {
    std::vector<double> x = x_, at_base(claim.size), at_far(claim.size), terms(claim.size);
    if (!claim.function(x_, at_base)) return 0.0;
    for (int j = first; j < end; ++j) {
      x[j] = place_probes(data_, j, x_[j], {.points = 1, .relative_step = central.relative_step * (1.5 + std::sin(j))})
                 .far;
      for (const auto& [item, slope] : claim.columns[j]) {
        at_base[item] += slope * (x[j] - x_[j]);
        terms[item] = std::max(terms[item], std::abs(slope * (x[j] - x_[j])));
      }
    }
    double largest = 0.0;
    for (int item = claim.function(x, at_far) ? claim.size - 1 : -1; item >= 0; --item) {
      const double error = std::abs(at_far[item] - at_base[item]) - value_rounding * std::abs(at_base[item]);
      largest = std::max(largest, error / std::max(central.relative_step, terms[item]));
    }
    return largest;
  }

  void test(const Claim& claim, int first = 0, int end = std::numeric_limits<int>::max()) {
    std::vector<double> at_base(claim.size), at_near(claim.size), at_far(claim.size);
    const bool has_base = claim.function(x_, at_base);
    for (int j = first; j < std::min(end, data_.variables); ++j) {
      const Probes probes = place_probes(data_, j, x_[j], central);
      if (!probes.moves()) continue;
      const auto evaluate = [&](double value, Vector values) {
        x_[j] = value;
        const bool is_defined = claim.function(x_, values);
        x_[j] = probes.base;
        return is_defined;
      };
      if (!has_base || is_out_of_time() || !evaluate(probes.near, at_near) || !evaluate(probes.far, at_far)) {
        ++untested_;
        continue;
      }
      for (int item = 0; item < claim.size; ++item) {
        // A kink or a sharp bend within the step shows in the parabola.
        const double step = std::abs(probes.far - probes.base);
        const double noise = value_rounding * std::abs(at_base[item]) / step +
                             step * std::abs(probes.curvature(at_base[item], at_near[item], at_far[item]));
        compare(claim, item, j, probes.slope(at_base[item], at_near[item], at_far[item]), noise);
      }
    }
  }

  void compare(const Claim& claim, int item, int variable, double estimate, double noise) {
    const auto entry = claim.columns[variable].find(item);
    const double given = entry == claim.columns[variable].end() ? 0.0 : entry->second;
    const double error = std::abs(given - estimate) - noise;
    if (error <= 0.0 || !claim.is_tested(item, variable)) return;
    const bool is_declared = claim.is_declared(item, variable);
    if (error <= (is_declared ? settings_.derivative_test_tol * std::max(1.0, std::abs(estimate)) : least_missing))
      return;
    faults_.push_back({error / std::max(std::abs(given), std::abs(estimate)),
                       claim.name(item, variable) + " is " +
                           (is_declared ? significant(given, 8) : "missing from the structure") +
                           ", but differences give " + significant(estimate, 8)});
  }

  [[nodiscard]] bool is_out_of_time() const {
    return stopwatch_.seconds() > std::min(settings_.max_cpu_time, settings_.max_wall_time);
  }

  CheckedNlp& nlp_;
  const Settings& settings_;
  Log& log_;
  const NlpData& data_ = nlp_.data();
  Stopwatch stopwatch_;
  std::vector<double> x_ = data_.x_start;
  double f_ = 0.0;
  std::vector<double> g_ = std::vector<double>(data_.constraints);
  std::vector<double> gradient_ = std::vector<double>(data_.variables);
  std::vector<double> jacobian_ = std::vector<double>(data_.jacobian.rows.size());
  std::set<std::pair<int, int>> jacobian_structure_;
  std::vector<Fault> faults_;
  int untested_ = 0;
};

}  // namespace

void check_derivatives(CheckedNlp& nlp, const Settings& settings, Log& log) {
  if (settings.derivative_test != DerivativeTest::none) Checker(nlp, settings, log).run();
}

std::string find_wrong_derivative(CheckedNlp& nlp, const Settings& settings, ConstVector x) {
  Log silent(Options{{"print_level", "0"}});
  const std::string fault = Checker(nlp, settings, silent).find_one_fault(x);
  return fault.empty() ? fault : "a derivative seems wrong: near this point " + fault;
}

}  // namespace slcl
