#pragma once

#include <optional>
#include <string_view>

#include "model/model.hpp"
#include "outer/archive.hpp"
#include "outer/ending.hpp"
#include "outer/limits.hpp"
#include "report/log.hpp"

namespace slcl {

/// Sees every iterate of a solve: tests it, shows it to the user, keeps the best, and says when the solve must end.
class Progress {
 public:
  Progress(Nlp& user, CheckedNlp& nlp, const Settings& settings, const Limits& limits, Log& log);

  /// Starts a run, which ends once it has taken `budget` minors. The name must outlive this object.
  void begin_run(std::string_view subsolver, long budget);

  /// Takes note of a differentiated point with its row multipliers. `iteration` brings the kind, rho and sigma.
  void record(Model& model, Point& point, ConstVector multipliers, Iteration iteration);

  void count_major() { ++counts_.majors; }
  void count_minor() { ++counts_.minors; }
  void add_factorization_time(double seconds) { factorization_seconds_ += seconds; }

  /// Why the run must end, if it must. Looks at the clock.
  std::optional<Ending> ending();

  [[nodiscard]] const Record& latest() const { return latest_; }
  [[nodiscard]] Archive& archive() { return archive_; }
  [[nodiscard]] const Archive& archive() const { return archive_; }

  /// Gives the reason why a run is about to stall. The text must outlive this object.
  void blame(std::string_view cause) { cause_ = cause; }
  [[nodiscard]] std::string_view cause() const { return cause_; }

  /// Whether the latest point is the best feasible one, and both it and its gain in objective are beyond `size`.
  [[nodiscard]] bool has_run_away(double size) const;

  [[nodiscard]] Counts counts() const;
  [[nodiscard]] Times times() const;

 private:
  void assess(Model& model, Point& point, ConstVector multipliers);
  Grade grade_latest(const Scaling& scaling);
  [[nodiscard]] bool is_solution(const KktError& error) const;
  bool show(Iteration& iteration);

  Nlp& user_;
  CheckedNlp& nlp_;
  const Settings& settings_;
  const Limits& limits_;
  Log& log_;
  Assessor assessor_;
  Counts counts_;
  double factorization_seconds_ = 0.0;
  long last_minor_ = 0;  ///< Of the run's budget.
  std::optional<Ending> ending_;
  Record latest_;
  Archive archive_;
  double least_multiplier_size_ = infinity;  ///< Near a solution.
  std::string_view cause_;
};

}  // namespace slcl
