// One run of the stabilized LCL method, as a sequence of phases; docs/method.md tells it in words.
#pragma once

#include <variant>

#include "outer/early_exits.hpp"
#include "outer/textbook.hpp"

namespace slcl {

/// Which majors a run prefers.
enum class Majors {
  newton,  ///< Plain Newton steps if the model is a square system; then, or else, early exits.
  early_exits,
  textbook,
  restoration,  ///< Those that only lower the violation.
};

class OuterLoop {
 public:
  /// The start has been differentiated.
  OuterLoop(const Run& run, PointRef start, ConstVector multipliers, Start kind, Majors majors);

  Ending solve();

  /// Whether the run has shown that its solution is no saddle.
  [[nodiscard]] bool rules_out_saddle() const { return has_solved_square_system() || major_.curvature_is_positive(); }
  [[nodiscard]] bool has_solved_square_system() const { return phase_ == Phase::square_system; }

 private:
  enum class Phase {
    square_system,
    placement,
    single_major,  ///< The whole run, if no row is nonlinear.
    early_exits,
    partial_restoration,  ///< Until the filter admits a point of much less violation.
    resumed_exits,        ///< Early exits straight after that.
    fallback,             ///< Textbook majors, until the error has fallen enough for early exits.
    textbook,             ///< Textbook majors, to the end.
    full_restoration,     ///< Until the rows hold; then back to the phase that called for it.
  };
  using Next = std::variant<Phase, Ending>;

  Next run_phase(Phase phase, Phase previous);
  [[nodiscard]] Phase after_placement() const;
  Next after_step_failure(Phase phase, StepFailure failure);
  Phase fall_back();
  Next after_partial_restoration(std::optional<Ending> ending);
  Next after_full_restoration(Phase previous);
  Next after_pause(Textbook::Pause pause);
  std::optional<Ending> restore(double target_violation);

  Run run_;
  Majors majors_;
  Phase phase_ = Phase::placement;
  Filter filter_;
  MajorIterate major_;
  Textbook textbook_;
  int partial_restorations_ = 0;
  double fallback_target_ = infinity;  ///< The KKT error at which the latest fallback was to end.
};

}  // namespace slcl
