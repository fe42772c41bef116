#include "interior/interior.hpp"
#include "slcl/registry.hpp"

namespace slcl::interior {
namespace {

Suitability suitability(const Traits& traits) {
  if (!traits.has_hessian) return {50.0, "its limited-memory mode serves large models"};
  return {80.0, "its count of Newton steps hardly grows with the model's size"};
}

SubsolverFactory factory() {
  return {.name = "interior",
          .summary = "Primal-dual barrier method, for large models; second derivatives, or limited-memory",
          .uses_hessian = true,
          .suitability = suitability,
          .create = [](const Traits& traits, const Options& options) {
            return std::make_unique<Interior>(traits, options);
          }};
}

}  // namespace
}  // namespace slcl::interior

SLCL_SUBSOLVER_MODULE(slcl::interior::factory)
