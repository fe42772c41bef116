// Which subsolvers a solve may use, and in what order.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "options/settings.hpp"
#include "reformulate/reduction.hpp"
#include "slcl/registry.hpp"

namespace slcl {

using Factories = std::vector<std::shared_ptr<const SubsolverFactory>>;

struct Candidate {
  std::shared_ptr<const SubsolverFactory> factory;
  std::string reason;
};

inline bool takes_hessian(const SubsolverFactory& factory) { return factory.needs_hessian || factory.uses_hessian; }

bool any_takes_hessian(const Factories& factories);

Traits traits_of(const NlpData& data, const Layout& layout, const Settings& settings);

/// The best first. Throws Error if none can work on such a problem.
std::vector<Candidate> rank(const Factories& factories, const Traits& traits, const Settings& settings);

}  // namespace slcl
