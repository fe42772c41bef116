#pragma once

#include <memory>
#include <vector>

#include "../evaluator.hpp"
#include "program.hpp"
#include "terms.hpp"

namespace slcl::ampl {

/// Evaluates a model of many like terms from one short program a shape. The AMPL Solver Library walks a graph of
/// hundreds of bytes a node, which for a large model is several times slower and outgrows the cache.
class CompiledModel final : public Evaluator {
 public:
  /// Null if the Jacobian lacks an entry that the terms need.
  static std::unique_ptr<CompiledModel> compile(Terms terms, int variables, const Sparsity& jacobian,
                                                bool with_hessian);

  Eval objective(ConstVector x, bool new_x, double& f) override;
  Eval rows(ConstVector x, bool new_x, Vector g) override;
  Eval gradient(ConstVector x, bool new_x, Vector gradient) override;
  Eval jacobian(ConstVector x, bool new_x, Vector entries) override;
  Eval hessian(ConstVector x, bool new_x, double objective_factor, ConstVector lambda, Vector entries) override;

 private:
  struct Family {
    TermFamily terms;
    int row_terms = 0;  ///< They come before the objective's.
    Program value;
    Program gradient;
    Program hessian;
    std::vector<std::pair<int, int>> hessian_pairs;  ///< Of the term's own variables.
    std::vector<int> jacobian_slots;                 ///< Like terms.variables.
    std::vector<int> hessian_slots;                  ///< For each term, like hessian_pairs.
  };

  CompiledModel() = default;
  void add_family(TermFamily terms, bool with_hessian);
  void place_hessian(int variables);

  /// Runs a program on the terms from `first` to `end`, and calls use(term, output number, coefficient * output).
  template <class Use>
  void run(const Family& family, const Program& program, int first, int end, ConstVector x, Use use);

  int row_count_ = 0;
  std::vector<double> constants_;
  std::vector<int> row_start_;
  std::vector<double> linear_jacobian_;
  std::vector<double> linear_gradient_;
  std::vector<Family> families_;
  std::vector<Lanes> inputs_;
  std::vector<Lanes> registers_;
};

}  // namespace slcl::ampl
