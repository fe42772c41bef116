#pragma once

#include "IpIpoptData.hpp"
#include "slcl/result.hpp"
#include "tnlp_adapter.hpp"

namespace slcl::ipopt {

/// What a callback's `ip_data` points to, and TNLP::get_curr_iterate() and get_curr_violations() read.
struct CurrentIterate final : Ipopt::IpoptData {
  CurrentIterate(TnlpAdapter& adapter, const Iteration& iteration) : adapter(adapter), iteration(iteration) {}

  Ipopt::Index iter_count() const override { return static_cast<Ipopt::Index>(iteration.counts.minors); }

  TnlpAdapter& adapter;
  const Iteration& iteration;
};

}  // namespace slcl::ipopt
