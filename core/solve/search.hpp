// The search for an answer, run by run. Most solves take one run of the outer loop. When a run ends without an
// answer that can be trusted, another follows: rescaled, by another subsolver, or from another point.
#pragma once

#include <memory>
#include <optional>

#include "outer/progress.hpp"
#include "solve/candidates.hpp"
#include "solve/nearby_point.hpp"
#include "solve/restart_plan.hpp"

namespace slcl {

/// What a run works with, and what a re-solve takes over from it.
struct Setup {
  std::shared_ptr<const Layout> layout;
  std::optional<Scaling> scaling{};
  std::shared_ptr<const SubsolverFactory> factory{};
  std::unique_ptr<Subsolver> subsolver{};
};

struct Answer {
  Status status = Status::stalled;
  Record record{};
};

class Search {
 public:
  /// `setup` needs a layout. A subsolver in it is kept if it is still the first choice. It is left as the last run used
  /// it.
  Search(CheckedNlp& nlp, Progress& progress, Log& log, const Settings& settings, const Options& options,
         const Factories& factories, Setup& setup);

  /// Starts from the NLP's point and, if `warm`, its multipliers.
  Answer find(bool warm);

 private:
  /// Where and how a run begins.
  struct Launch {
    UserPoint point;
    std::vector<double> lambda{};
    bool is_warm = false;
    bool early_exits = true;
  };

  std::optional<UserPoint> find_defined_start();
  Status run(Setup& setup, const Launch& launch);
  Status run_and_verify(const Launch& launch);
  Status leave_saddles(bool is_flat_guess);
  std::optional<Launch> way_off_solution(bool is_flat_guess);
  Status confirm_linear_conflict(const UserPoint& start);
  std::optional<Launch> next_launch(Status status);
  std::optional<Launch> rescale(Status status);
  void choose(const Candidate& candidate, Setup& setup) const;
  Setup side_setup(Scope scope) const;
  Answer judge_fixed_point(const UserPoint& point);
  [[nodiscard]] Answer conclude(Status status) const;
  [[nodiscard]] bool is_textbook() const { return !settings_.accelerate || settings_.algorithm != Algorithm::slcl; }

  CheckedNlp& nlp_;
  Progress& progress_;
  Log& log_;
  const Settings& settings_;
  const Options& options_;
  Setup& setup_;
  std::vector<Candidate> candidates_;
  NearbyPoints nearby_;
  RestartPlan plan_;
  int rescalings_ = 0;
  Record solution_;
  std::optional<Answer> infeasibility_;   ///< The least violation that a run has converged to.
  std::optional<UserPoint> saddle_exit_;  ///< If the last run ended on a saddle.
};

}  // namespace slcl
