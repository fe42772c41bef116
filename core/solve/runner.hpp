#pragma once

#include <memory>
#include <optional>

#include "outer/outer_loop.hpp"
#include "solve/candidates.hpp"

namespace slcl {

/// What a run works with, and what a re-solve takes over from it.
struct Setup {
  std::shared_ptr<const Layout> layout;
  std::optional<Sizes> sizes{};  ///< If empty, the run finds them at its start.
  std::shared_ptr<const SubsolverFactory> factory{};
  std::unique_ptr<Subsolver> subsolver{};
};

/// Why a run is made.
enum class Purpose {
  first,
  probe,   ///< To find a point below a solution that may be a saddle or lie on a plateau.
  polish,  ///< To take a point that is all but a solution the rest of the way, in a few steps.
  retry,   ///< The last run gave no answer that can be trusted.
};

/// Where and how a run begins.
struct Launch {
  Purpose purpose;
  UserPoint point;
  std::vector<double> lambda{};
  Start start = Start::cold;
  Pace pace = Pace::early_exits;
  int doublings = 0;  ///< Of the run's budget of minors.
};

inline Sizes::Occasion occasion_of(Start start) {
  return start == Start::cold ? Sizes::Occasion::guess : Sizes::Occasion::near_solution;
}

/// A subsolver that was asked for by name takes every step itself.
inline Pace first_pace(const Settings& settings) {
  return settings.subsolver == "auto" ? Pace::newton : Pace::early_exits;
}

struct RunResult {
  Ending ending;
  std::optional<UserPoint> saddle_exit{};  ///< A lower point, if the run ended on a saddle.
};

/// Sets up the subsolver and the scaled model, and makes one run of the outer loop after another.
class Runner {
 public:
  /// `setup` needs a layout. It is left as the last run used it.
  Runner(CheckedNlp& nlp, Progress& progress, Log& log, const Settings& settings, const Options& options,
         const Factories& factories, Setup& setup);

  [[nodiscard]] Setup& setup() { return setup_; }

  /// The subsolvers, the best first. A rank beyond the last wraps around.
  [[nodiscard]] const Candidate& candidate(int rank) const { return candidates_[rank % candidates_.size()]; }

  /// Gives the next runs a new subsolver.
  void choose(const Candidate& candidate) { choose(candidate, setup_); }

  /// Leaves only the subsolvers that can do without second derivatives, and has them do so.
  void drop_hessian();

  /// Whether a Hessian could be had from differences, and put to use.
  [[nodiscard]] bool may_difference_hessian() const;

  /// Ranks the subsolvers anew, and lays the model out anew, once the NLP has come to declare a Hessian.
  void adopt_hessian();

  /// Whether the options ask for the published iteration alone.
  [[nodiscard]] bool is_textbook() const { return settings_.is_textbook(); }

  RunResult run(const Launch& launch) { return run(launch, setup_); }

  /// A run on a part of the model, which leaves the setup as it is.
  Ending run_on(Scope scope, const UserPoint& start);

 private:
  RunResult run(const Launch& launch, Setup& setup);
  void choose(const Candidate& candidate, Setup& setup) const;
  [[nodiscard]] HessianUse hessian_use(const SubsolverFactory& factory) const;

  CheckedNlp& nlp_;
  Progress& progress_;
  Log& log_;
  const Settings& settings_;
  const Options& options_;
  const Factories& factories_;
  Setup& setup_;
  std::vector<Candidate> candidates_;
  bool has_hessian_;
};

}  // namespace slcl
