#pragma once

#include <chrono>
#include <ctime>

#include "kink_watcher.hpp"
#include "slcl/solver.hpp"

namespace slcl::ampl {

/// Whether the user's limit or wish has ended a solve, or nothing can be gained by another.
bool is_final(Status status);

/// Whether a solve has converged to a feasible point.
bool has_converged(Status status);

/// Makes several solves look like one: they share the user's limits, one table in the log, and their counts.
class Stages {
 public:
  enum class Kind {
    own,       ///< Of the model as the user gave it. The first one has the whole log.
    greeting,  ///< The same, as far as its first point.
    cold,
    trial,  ///< Cold, and without restarts.
    warm,   ///< Without restarts.
  };

  /// Lends the log to the solver, and changes its options, for as long as it lives.
  Stages(NlModel& model, Solver& solver, Log& log);
  Stages(const Stages&) = delete;
  Stages& operator=(const Stages&) = delete;
  ~Stages();

  /// The next solves end, as interrupted, once this watcher sees a zigzag. It may be null.
  void watch_with(KinkWatcher* watcher) { watcher_ = watcher; }

  /// The variables and rows of the NLP begin with the model's.
  Result solve(DeclaredNlp& nlp, Kind kind);

  /// Whether the last solve was interrupted by something other than the user.
  [[nodiscard]] bool was_cut_short() const { return was_cut_short_; }

  /// Gives a result the counts and times of all the solves.
  void total(Result& result) const;

  [[nodiscard]] double tol() const { return tol_; }

 private:
  class Relay;

  [[nodiscard]] double seconds() const;
  [[nodiscard]] Options options_for(Kind kind) const;
  bool see(Iteration iteration);

  NlModel& model_;
  Solver& solver_;
  Log& log_;
  Log silence_;
  const Options options_;
  const double tol_;
  const std::clock_t cpu_start_ = std::clock();
  std::chrono::steady_clock::time_point start_;
  KinkWatcher* watcher_ = nullptr;
  Kind kind_ = Kind::own;
  bool is_first_ = true;
  bool was_cut_short_ = false;
  Counts counts_;
  Times times_;
};

}  // namespace slcl::ampl
