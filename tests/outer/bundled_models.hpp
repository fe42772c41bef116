#pragma once

#include "models/catalogue.hpp"
#include "models/model_nlp.hpp"
#include "slcl/solver.hpp"

namespace slcl::test {

inline Result solve_model(examples::Model model, const Options& options) {
  examples::ModelNlp nlp(std::move(model));
  return solve(nlp, options);
}

}  // namespace slcl::test
