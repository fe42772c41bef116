#include "problem/size_fit.hpp"

#include <bit>
#include <cstdint>

#include "linalg/compressed_rows.hpp"
#include "linalg/vectors.hpp"
#include "problem/sizes.hpp"

namespace slcl {
namespace {

/// A binary logarithm in fixed point, so that shifting it by whole octaves rounds nothing.
using Logarithm = int;

constexpr Logarithm octave = 64;
constexpr Logarithm inlier_reach =
    octave;  // Misfits up to this count as in least squares, larger ones as in the 1-norm.
constexpr Logarithm furthest = 200 * octave;  // Products of a few sizes must stay finite.
constexpr int sweeps = 4;                     // More change the sizes too little to matter.

// Against a slope's weight of 1. A start is the user's own word on a size, whereas a bound is often just very loose.
constexpr float start_weight = 4.0F;
constexpr float bound_weight = 1.0F;
constexpr float row_weight = 2.0F;
constexpr float objective_weight = 1.0F;

/// Linear between powers of two, which is accurate enough for a size.
Logarithm log_of(double value) {
  constexpr int mantissa_bits = std::numeric_limits<double>::digits - 1;
  constexpr int exponent_bias = std::numeric_limits<double>::max_exponent - 1;
  const auto bits = std::bit_cast<std::uint64_t>(std::abs(value));
  return static_cast<Logarithm>(bits >> (mantissa_bits - std::countr_zero<unsigned>(octave))) - exponent_bias * octave;
}

double size_of(Logarithm log) {
  return std::ldexp(1.0, (std::clamp(log, -furthest, furthest) + furthest + octave / 2) / octave - furthest / octave);
}

double largest_bound(double given_lower, double given_upper, double value) {
  const auto [lower, upper] = telling_bounds(given_lower, given_upper, value);
  return std::max(std::isinf(lower) ? 0.0 : std::abs(lower), std::isinf(upper) ? 0.0 : std::abs(upper));
}

/// The observations as a graph, whose nodes are the variables, then the rows, then the objective. A value anchors its
/// node, and a slope links two.
class SizeGraph {
 public:
  SizeGraph(const NlpData& data, const UserPoint& point)
      : n_(data.variables), size_(n_ + data.constraints + 1), cluster_(size_.size(), unreached) {
    anchors_.reserve(size_.size() + n_);
    slopes_.reserve(point.jacobian.size() + n_);
    ends_.reserve(2 * slopes_.capacity());
    for (int j = 0; j < n_; ++j) {
      if (data.is_fixed(j)) {
        cluster_[j] = anchored;
        continue;
      }
      const double origin = data.x_origin[j];
      anchor(j, point.x[j] - origin, start_weight);
      anchor(j, largest_bound(data.x_lower[j] - origin, data.x_upper[j] - origin, point.x[j] - origin), bound_weight);
      link(j, objective(), point.gradient[j]);
    }
    for (int i = 0; i < data.constraints; ++i) {
      anchor(n_ + i, std::max(largest_bound(data.g_lower[i], data.g_upper[i], point.g[i]), std::abs(point.g[i])),
             row_weight);
    }
    anchor(objective(), point.f, objective_weight);
    for (int k = 0; k < length(point.jacobian); ++k) {
      const int j = data.jacobian.columns[k];
      const int i = data.jacobian.rows[k];
      if (!data.is_fixed(j) && !data.is_free(i)) link(j, n_ + i, point.jacobian[k]);
    }
  }

  /// Gives each node a first size, from the nearest anchor. A cluster that has none floats: it is sized as if its first
  /// node were 1.
  void propagate() {
    std::vector<int> queue;
    queue.reserve(size_.size());
    const auto reach = [&](int node, Logarithm size, int cluster) {
      if (cluster_[node] != unreached) return;
      size_[node] = size;
      cluster_[node] = cluster;
      queue.push_back(node);
    };
    for (const Anchor& anchor : anchors_) reach(anchor.node, anchor.size, anchored);
    if (std::ranges::count(cluster_, unreached) == 0) return;

    const CompressedRows ends_at = group_by(ends_, length(size_));
    std::size_t next = 0;
    for (int seed = 0; seed <= length(size_); ++seed) {
      for (; next < queue.size(); ++next) {
        const int node = queue[next];
        for (const int end : ends_at[node]) {
          reach(ends_[end ^ 1], size_[node] + (node < n_ ? slopes_[end / 2] : -slopes_[end / 2]), cluster_[node]);
        }
      }
      if (seed < length(size_)) reach(seed, 0, seed);
    }
  }

  /// Gauss-Seidel sweeps of reweighted least squares, on the functions and the variables in turn.
  void relax() {
    for (int sweep = 0; sweep < sweeps; ++sweep) {
      relax(Side::functions);
      relax(Side::variables);
    }
    relax(Side::functions);
  }

  [[nodiscard]] bool has_floating_variable() const {
    return std::count(cluster_.begin(), cluster_.begin() + n_, anchored) < n_;
  }

  /// Takes the Hessian of the sum of all functions over their sizes, and shifts each floating cluster so that this
  /// bends by about 1 over its variables' sizes. Nothing else is known of a variable that starts at 0 with no slope.
  void settle_by_curvature(const Triplets& pattern, ConstVector hessian) {
    struct Cluster {
      long misfit = 0;
      int observations = 0;
      bool has_function = false;
    };
    std::vector<Cluster> clusters(size_.size());
    for (int node = n_; node < length(size_); ++node) {
      if (cluster_[node] != anchored) clusters[cluster_[node]].has_function = true;
    }
    for (int k = 0; k < length(hessian); ++k) {
      const int j = pattern.rows[k];
      if (pattern.columns[k] != j || hessian[k] == 0.0 || cluster_[j] == anchored) continue;
      clusters[cluster_[j]].misfit -= log_of(hessian[k]) + 2 * size_[j];
      ++clusters[cluster_[j]].observations;
    }
    for (int node = 0; node < length(size_); ++node) {
      if (cluster_[node] == anchored) continue;
      const auto [misfit, observations, has_function] = clusters[cluster_[node]];
      // The Hessian was divided by the sizes of the cluster's functions, which shift along with it.
      const int order = has_function ? 1 : 2;
      if (observations > 0)
        size_[node] += static_cast<Logarithm>(std::floor(static_cast<double>(misfit) / (order * observations)));
      if (observations > 0 || has_function) cluster_[node] = anchored;
    }
    for (int k = 0; k < length(hessian); ++k) {  // What is left has only mixed derivatives.
      int known = pattern.rows[k];
      int other = pattern.columns[k];
      if (cluster_[known] != anchored) std::swap(known, other);
      if (hessian[k] == 0.0 || cluster_[known] != anchored || cluster_[other] == anchored) continue;
      size_[other] = -log_of(hessian[k]) - size_[known];
      cluster_[other] = anchored;
    }
  }

  [[nodiscard]] FittedSizes sizes() const {
    FittedSizes sizes{std::vector<double>(n_), std::vector<double>(objective() - n_), size_of(size_.back())};
    std::transform(size_.begin(), size_.begin() + n_, sizes.x.begin(), size_of);
    std::transform(size_.begin() + n_, size_.end() - 1, sizes.g.begin(), size_of);
    return sizes;
  }

 private:
  enum class Side { variables, functions };
  struct Anchor {
    int node;
    Logarithm size;
    float weight;
  };
  struct Pull {
    float sum = 0.0F;
    float weight = 0.0F;
  };

  static constexpr int anchored = -1;
  static constexpr int unreached = -2;

  [[nodiscard]] int objective() const { return length(size_) - 1; }

  void anchor(int node, double value, float weight) {
    if (value != 0.0) anchors_.push_back({node, log_of(value), weight});
  }

  void link(int variable, int function, double slope) {
    if (slope == 0.0) return;
    ends_.push_back(variable);
    ends_.push_back(function);
    slopes_.push_back(log_of(slope));
  }

  void relax(Side side) {
    pulls_.assign(size_.size(), {});
    const auto pull = [this](int node, Logarithm misfit, float weight) {
      weight /= static_cast<float>(std::max(inlier_reach, std::abs(misfit)));
      pulls_[node].weight += weight;
      pulls_[node].sum += weight * static_cast<float>(misfit);
    };
    for (const Anchor& anchor : anchors_) pull(anchor.node, anchor.size - size_[anchor.node], anchor.weight);
    for (std::size_t k = 0; k < slopes_.size(); ++k) {
      const int variable = ends_[2 * k];
      const int function = ends_[2 * k + 1];
      const Logarithm misfit = slopes_[k] + size_[variable] - size_[function];
      side == Side::variables ? pull(variable, -misfit, 1.0F) : pull(function, misfit, 1.0F);
    }
    const auto [first, end] = side == Side::variables ? std::pair(0, n_) : std::pair(n_, length(size_));
    for (int node = first; node < end; ++node) {
      if (pulls_[node].weight > 0.0F) size_[node] += static_cast<Logarithm>(pulls_[node].sum / pulls_[node].weight);
    }
  }

  int n_;
  std::vector<Logarithm> size_;
  std::vector<int> cluster_;  ///< Of each node: `anchored`, or else the first node of the cluster that it floats in.
  std::vector<Anchor> anchors_;
  std::vector<int> ends_;  ///< The variable and the function of each link.
  std::vector<Logarithm> slopes_;
  std::vector<Pull> pulls_;
};

}  // namespace

FittedSizes fit_sizes(CheckedNlp& nlp, const UserPoint& point) {
  const NlpData& data = nlp.data();
  SizeGraph graph(data, point);
  graph.propagate();
  graph.relax();
  FittedSizes sizes = graph.sizes();
  if (data.hessian.rows.empty() || !graph.has_floating_variable()) return sizes;

  const auto uneven = [](int function) { return 1.0 + 0.125 * (function % 3); };  // Like curvatures must not cancel.
  std::vector<double> weights(data.constraints);
  for (int i = 0; i < data.constraints; ++i) weights[i] = uneven(i) / sizes.g[i];
  std::vector<double> hessian(data.hessian.rows.size());
  if (!nlp.hessian(point.x, uneven(-1) / sizes.objective, weights, hessian)) return sizes;
  graph.settle_by_curvature(data.hessian, hessian);
  return graph.sizes();
}

}  // namespace slcl
