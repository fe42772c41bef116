#pragma once

#include "IpReferenced.hpp"

namespace Ipopt {

/// Stands for the current iterate, which TNLP::get_curr_iterate() reads.
class IPOPTLIB_EXPORT IpoptData : public ReferencedObject {
 public:
  virtual Index iter_count() const = 0;
};

}  // namespace Ipopt
