#include "search/candidates.hpp"

#include <map>

#include "linalg/vectors.hpp"

namespace slcl {

bool any_takes_hessian(const Factories& factories) {
  return std::ranges::any_of(factories, [](const auto& factory) { return takes_hessian(*factory); });
}

Traits traits_of(const NlpData& data, const Layout& layout, const Settings& settings) {
  const auto is_equality = [&](int i) { return data.g_lower[i] == data.g_upper[i]; };
  const auto is_bounded = [&](int j) { return data.x_lower[j] > -infinity || data.x_upper[j] < infinity; };
  return {.variables = length(layout.variables),
          .rows = length(layout.rows),
          .nonlinear_rows = layout.elastic_rows,
          .equalities = static_cast<int>(std::ranges::count_if(layout.rows, is_equality)),
          .bounded_variables = static_cast<int>(std::ranges::count_if(layout.variables, is_bounded)),
          .jacobian_entries = layout.jacobian.entries(),
          .hessian_entries = layout.hessian.entries(),
          .has_hessian = data.has_hessian,
          .warm_start = settings.warm_start_init_point,
          .threads = settings.threads};
}

std::vector<Candidate> rank(const Factories& factories, const Traits& traits, const Settings& settings) {
  if (settings.subsolver != "auto") {
    if (factories.front()->needs_hessian && !traits.has_hessian) {
      const bool by_choice = settings.hessian_approximation == HessianApproximation::limited_memory;
      throw Error("subsolver " + factories.front()->name + " needs second derivatives, but " +
                  (by_choice ? "hessian_approximation is limited-memory" : "the NLP declares no Hessian") +
                  "; choose another subsolver, or auto");
    }
    return {{factories.front(), "as asked"}};
  }

  std::multimap<double, Candidate, std::greater<>> by_score;
  for (const auto& factory : factories) {
    if (!factory->suitability || (factory->needs_hessian && !traits.has_hessian)) continue;
    Suitability suitability = factory->suitability(traits);
    if (suitability.score > 0.0) by_score.emplace(suitability.score, Candidate{factory, std::move(suitability.reason)});
  }
  if (by_score.empty()) throw Error("subsolver auto found no subsolver that suits this problem; name one");
  std::vector<Candidate> candidates;
  for (auto& [score, candidate] : by_score) candidates.push_back(std::move(candidate));
  return candidates;
}

}  // namespace slcl
