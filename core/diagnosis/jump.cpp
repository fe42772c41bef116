#include "diagnosis/jump.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "linalg/vectors.hpp"
#include "text/text.hpp"

namespace slcl {
namespace {

// Relative lengths at which bisection ends. Below the first, a bend is a kink to any method. Differences smear a kink
// over their own steps.
constexpr double shortest_segment = 1e-11;
constexpr double shortest_differenced = 1e-6;

// They make neighbours of any two doubles. Beside 0, with a size that has underflowed, even those are far apart.
constexpr int most_halvings = 2100;

// A jump stays within it as the segment shrinks. Beside a pole, the change grows.
constexpr double steady_factor = 3.0;
constexpr int steady_halvings = 5;
constexpr double notable_share = 1e-2;  // Of the largest change in a slope, for a variable to be named.
constexpr std::size_t variables_named = 6;

/// Calls visit(function, variable, weighed change) for each slope.
template <class Visit>
void for_each_change(const NlpData& data, const UserPoint& a, const UserPoint& b, const SlopeWeights& weights,
                     Visit visit) {
  for (int j = 0; j < data.variables; ++j) {
    if (!data.is_fixed(j)) visit(Jump::objective, j, std::abs(b.gradient[j] - a.gradient[j]) * weights.x[j]);
  }
  for (int k = 0; k < length(a.jacobian); ++k) {
    const int i = data.jacobian.rows[k];
    const int j = data.jacobian.columns[k];
    if (!data.is_fixed(j)) visit(i, j, std::abs((b.jacobian[k] - a.jacobian[k]) * weights.rows[i]) * weights.x[j]);
  }
}

void list_variables(const NlpData& data, const UserPoint& a, const UserPoint& b, const SlopeWeights& weights,
                    Jump& jump) {
  std::vector<double> changes(data.variables);
  for_each_change(data, a, b, weights, [&](int function, int j, double change) {
    if (function == jump.function) changes[j] += change;
  });
  for (int j = 0; j < data.variables; ++j) {
    if (changes[j] > notable_share * jump.size) jump.variables.emplace_back(j, a.x[j]);
  }
  std::ranges::stable_sort(jump.variables, std::greater(),
                           [&](const auto& variable) { return changes[variable.first]; });
}

/// Beside a kink the slopes hardly change. Rounding changes them as much on either side as between.
bool has_calm_sides(CheckedNlp& nlp, const UserPoint& a, const UserPoint& b, const SlopeWeights& weights, double jump) {
  constexpr double reach = 3.0;  // In lengths of the segment.
  constexpr double calm_share = 0.2;
  const NlpData& data = nlp.data();
  const auto is_calm = [&](const UserPoint& end, const UserPoint& other) {
    UserPoint beyond(data);
    for (int j = 0; j < data.variables; ++j) beyond.x[j] = end.x[j] + reach * (end.x[j] - other.x[j]);
    confine(data.x_lower, data.x_upper, beyond.x);
    return beyond.evaluate(nlp, true) && largest_change(data, end, beyond, weights).size <= calm_share * jump;
  };
  return nlp.is_differenced() || (is_calm(a, b) && is_calm(b, a));  // Differences smear a kink over its sides.
}

}  // namespace

Jump largest_change(const NlpData& data, const UserPoint& a, const UserPoint& b, const SlopeWeights& weights) {
  Jump largest;
  for_each_change(data, a, b, weights, [&](int function, int /*variable*/, double change) {
    if (change > largest.size) largest.function = function, largest.size = change;
  });
  return largest;
}

std::optional<Jump> find_jump(CheckedNlp& nlp, UserPoint a, UserPoint b, const SlopeWeights& weights,
                              double least_size) {
  const NlpData& data = nlp.data();
  const double shortest = nlp.is_differenced() ? shortest_differenced : shortest_segment;
  const std::vector<double> zeros(data.variables);  // Rounding ends the bisection, wherever the origins are.
  std::vector<double> sizes;
  UserPoint middle(data);
  for (Jump jump = largest_change(data, a, b, weights); jump.size >= least_size && length(sizes) < most_halvings;) {
    sizes.push_back(jump.size);
    if (length(sizes) > steady_halvings && relative_distance(a.x, b.x, weights.x, zeros) <= shortest) {
      const auto [least, most] = std::minmax_element(sizes.end() - steady_halvings - 1, sizes.end());
      if (*most > steady_factor * *least || !has_calm_sides(nlp, a, b, weights, jump.size)) return std::nullopt;
      list_variables(data, a, b, weights, jump);
      return jump;
    }
    for (int j = 0; j < data.variables; ++j) middle.x[j] = std::midpoint(a.x[j], b.x[j]);
    if (!middle.evaluate(nlp, true)) return std::nullopt;
    const Jump left = largest_change(data, a, middle, weights);
    const Jump right = largest_change(data, middle, b, weights);
    jump = left.size >= right.size ? left : right;
    std::swap(left.size >= right.size ? b : a, middle);
  }
  return std::nullopt;
}

std::string describe(const Jump& jump, const CheckedNlp& nlp) {
  std::vector<std::string> names;
  for (const auto& [j, value] : jump.variables) {
    names.push_back(names.size() < variables_named ? nlp.variable_name(j) + " = " + significant(value, 6) : "...");
    if (names.size() > variables_named) break;
  }
  const std::string function =
      jump.function == Jump::objective ? "the objective" : "row " + nlp.constraint_name(jump.function);
  return function + " has a kink, where its gradient jumps in " + join(names);
}

}  // namespace slcl
