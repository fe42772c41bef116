#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "declared_nlp.hpp"
#include "graph/graph.hpp"
#include "nl_suffixes.hpp"

namespace slcl::ampl {

/// A .nl model as an Nlp, which leaves out its complementarity and its ordered sets: solve_with_kinks() honours those.
/// The AMPL Solver Library is not thread-safe, so use it from the main thread only.
class NlModel final : public DeclaredNlp {
 public:
  /// Reads the file, whose .nl may be left off. Throws Error with the cause.
  explicit NlModel(const std::string& name, bool with_hessian = true, bool may_compile = true);

  [[nodiscard]] const std::string& stub() const { return stub_; }
  [[nodiscard]] const NlHeader& header() const { return header_; }

  /// What was relaxed or left out.
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

  [[nodiscard]] const std::vector<Complementarity>& complementarities() const { return complementarities_; }
  [[nodiscard]] const std::vector<OrderedSet>& sets() const { return sets_; }

  /// Whether it has complementarity, or an ordered set of type 2.
  [[nodiscard]] bool has_choices() const;

  /// Their graph may be null if the model has neither choices nor kinks.
  [[nodiscard]] const Functions& functions() const { return functions_; }

  /// For before a solve.
  Declarations& declarations_to_amend() { return declared_; }

  /// It sees each iteration of a solve, in the model's own variables.
  void observe_with(std::function<void(const Iteration&)> observer) { observer_ = std::move(observer); }
  bool intermediate_callback(const Iteration& iteration) override;

  /// From STUB.col and STUB.row, or else `x[index]` and `g[index]`.
  std::string get_variable_name(int index) override;
  std::string get_constraint_name(int index) override;

 private:
  std::string stub_;
  NlHeader header_;
  std::vector<std::string> warnings_;
  std::vector<Complementarity> complementarities_;
  std::vector<OrderedSet> sets_;
  Functions functions_;
  std::function<void(const Iteration&)> observer_;
  std::optional<std::vector<std::string>> variable_names_;
  std::optional<std::vector<std::string>> row_names_;
};

}  // namespace slcl::ampl
