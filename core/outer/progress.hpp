#pragma once

#include <functional>
#include <optional>
#include <string_view>

#include "optimality/judge.hpp"
#include "outer/kink_detector.hpp"
#include "outer/ledger.hpp"
#include "slcl/log.hpp"
#include "slcl/step_details.hpp"

namespace slcl {

class KinkWatcher;

/// How a run uses second derivatives.
enum class HessianUse {
  none,
  optional,   ///< If they stay undefined, the run ends, so that another can do without.
  essential,  ///< Where they are undefined, the run takes them as 0.
};

/// Sees every iterate of the runs on one problem: has it judged, shows it to the user, and says when a run must end.
class Progress {
 public:
  /// The watcher may be null.
  Progress(CheckedNlp& nlp, Judge& judge, const Settings& settings, Ledger& ledger, Log& log, KinkWatcher* watcher,
           bool may_have_kinks);

  /// Starts a run, which ends once it has taken `budget` minors.
  void begin_run(HessianUse hessian_use, long budget);

  /// After so many more minors, asks just once whether a Hessian can be had from differences. What the question refers
  /// to must last as long as runs are made.
  void review_after(long minors, std::function<bool()> can_difference_hessian);

  /// Takes note of a differentiated point with its row multipliers. `iteration` brings the kind, rho and sigma.
  void record(Model& model, Point& point, ConstVector multipliers, Iteration iteration);

  /// Describes the step to the next point that is recorded.
  void note_step(const StepDetails& details) { step_ = details; }

  void count_major() { ++ledger_.counts.majors; }
  void count_minor() { ++ledger_.counts.minors; }
  void add_factorization_time(double seconds) { ledger_.times.factorization += seconds; }

  /// Why the run must end, if it must. Looks at the clock.
  std::optional<Ending> ending();

  [[nodiscard]] const Record& latest() const { return judge_.latest(); }
  [[nodiscard]] const Sizes& sizes() const { return judge_.sizes(); }
  /// The last step, if the steps have shrunk only linearly.
  [[nodiscard]] ConstVector slow_step() const { return slow_steps_ > 1 ? last_step_ : ConstVector(); }
  void blame(std::string_view cause) { judge_.blame(cause); }

  /// For a run that is slow or has stalled: whether it is on a kink, which then gets the blame. Takes some evaluations.
  bool stalls_on_kink() { return may_have_kinks_ && blame_kink(kinks_.inspect(latest().point, sizes())); }

 private:
  std::optional<Ending> review(bool has_objective);
  bool is_solved();
  bool lingers();
  bool zigzags(const UserPoint& point);
  bool blame_kink(const std::optional<Jump>& jump);
  bool show(Iteration& iteration);

  CheckedNlp& nlp_;
  Judge& judge_;
  const Settings& settings_;
  Ledger& ledger_;
  Log& log_;
  KinkWatcher* watcher_;
  bool may_have_kinks_;
  KinkDetector kinks_;
  StepDetails step_;
  bool has_named_hessian_ = false;
  long minors_before_review_ = 0;
  std::function<bool()> can_difference_hessian_;

  // Of the run.
  HessianUse hessian_use_ = HessianUse::none;
  long last_minor_ = 0;
  StallCounter draws_;
  StallCounter lingering_;
  std::vector<double> last_step_;
  int slow_steps_ = 0;  ///< In a row.
  std::optional<Ending> ending_;
};

}  // namespace slcl
