// The functions of the libraries that the environment variable `AMPLFUNC` names. The AMPL Solver Library loads them and
// serves them; it is not thread-safe.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "slcl/formula.hpp"

struct ASL;

namespace slcl::ampl {

class ImportedFunctions {
 public:
  /// Each is a string, or else a number that the calls supply.
  using Arguments = std::vector<std::optional<std::string>>;

  /// The function of the numbers. Throws Error if it is missing or takes other arguments.
  const std::shared_ptr<ExternalFunction>& bind(const std::string& name, const Arguments& arguments);

 private:
  std::shared_ptr<ASL> library_;
  std::string complaints_;
  std::map<std::pair<std::string, Arguments>, std::shared_ptr<ExternalFunction>> bound_;
};

}  // namespace slcl::ampl
