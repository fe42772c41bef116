#pragma once

#include <functional>
#include <optional>
#include <string_view>

#include "outer/endgame.hpp"
#include "outer/grader.hpp"
#include "outer/kink_detector.hpp"
#include "outer/limits.hpp"
#include "slcl/log.hpp"
#include "slcl/step_details.hpp"

namespace slcl {

/// How a run uses second derivatives.
enum class HessianUse {
  none,
  optional,   ///< If they stay undefined, the run ends, so that another can do without.
  essential,  ///< Where they are undefined, the run takes them as 0.
};

/// Sees every iterate of a solve: has it graded and archived, shows it to the user, and says when the run must end.
class Progress {
 public:
  Progress(Nlp& user, CheckedNlp& nlp, const Settings& settings, const Limits& limits, Log& log);

  /// Starts a run, which ends once it has taken `budget` minors. The name must outlive this object.
  void begin_run(std::string_view subsolver, const Sizes& sizes, HessianUse hessian_use, long budget);

  /// Once the solve has taken so many minors, asks just once whether to cut the run short. What the question
  /// refers to must last as long as runs are made.
  void review_after(long minors, std::function<bool()> should_cut_short);

  /// Takes note of a differentiated point with its row multipliers. `iteration` brings the kind, rho and sigma.
  void record(Model& model, Point& point, ConstVector multipliers, Iteration iteration);

  /// Assesses the latest point anew with the objective, after a run that left that out.
  void include_objective() { grader_.include_objective(latest_); }

  /// For after a run on sizes that say nothing about the objective.
  void forget_sizes() { grader_.assessor().forget_sizes(); }

  /// Describes the step to the next point that is recorded.
  void note_step(const StepDetails& details) { step_ = details; }

  void count_major() { ++counts_.majors; }
  void count_minor() { ++counts_.minors; }
  void add_factorization_time(double seconds) { factorization_seconds_ += seconds; }

  /// Why the run must end, if it must. Looks at the clock.
  std::optional<Ending> ending();

  [[nodiscard]] const Record& latest() const { return latest_; }
  [[nodiscard]] Archive& archive() { return archive_; }
  [[nodiscard]] const Archive& archive() const { return archive_; }
  [[nodiscard]] const Sizes& sizes() const { return grader_.assessor().sizes(); }

  /// Gives the reason why a run is about to stall.
  void blame(std::string_view cause) { cause_ = cause; }
  [[nodiscard]] std::string_view cause() const { return cause_; }

  /// For a run that is slow or has stalled: whether it is on a kink, which then gets the blame. Takes some evaluations.
  bool stalls_on_kink() { return blame_kink(kinks_.inspect(latest_.point, sizes())); }

  /// Whether the latest point is the best feasible one, and both it and its objective are beyond `factor` times their
  /// sizes.
  [[nodiscard]] bool has_run_away(double factor) const;

  [[nodiscard]] const Limits& limits() const { return limits_; }
  [[nodiscard]] Counts counts() const;
  [[nodiscard]] Times times() const;

 private:
  std::optional<Ending> review(bool has_objective);
  bool blame_kink(const std::optional<Jump>& jump);
  bool show(Iteration& iteration);

  Nlp& user_;
  CheckedNlp& nlp_;
  const Settings& settings_;
  const Limits& limits_;
  Log& log_;
  Grader grader_;
  KinkDetector kinks_;
  Record latest_;
  Archive archive_;
  Counts counts_;
  StepDetails step_;
  double factorization_seconds_ = 0.0;
  bool has_named_hessian_ = false;
  long minors_before_review_ = 0;
  std::function<bool()> should_cut_short_;

  // Of the run.
  HessianUse hessian_use_ = HessianUse::none;
  long last_minor_ = 0;
  Endgame endgame_{false};
  std::optional<Ending> ending_;
  std::string cause_;
};

}  // namespace slcl
