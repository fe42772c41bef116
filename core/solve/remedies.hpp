// What can follow a run that gave no answer to be trusted. Each remedy readies the runner and returns the next launch,
// or nothing if it does not apply or is used up.
#pragma once

#include <optional>

#include "solve/hessian_scout.hpp"
#include "solve/nearby_point.hpp"
#include "solve/restart_plan.hpp"
#include "solve/runner.hpp"

namespace slcl {

class Remedies {
 public:
  /// The runner's setup has its first sizes.
  Remedies(CheckedNlp& nlp, Runner& runner, const Progress& progress, NearbyPoints& nearby, Log& log,
           const Settings& settings);

  /// Goes on from the latest point by first derivatives alone.
  std::optional<Launch> drop_hessian();

  /// Looks for the Hessian's pattern around the latest point. Returns whether difference_hessian() applies.
  bool find_hessian_pattern();

  /// Turns to Newton's method, with a Hessian from differences.
  std::optional<Launch> difference_hessian();

  /// Goes on from the lowest feasible point, after a run that converged to a higher one.
  std::optional<Launch> return_to_lowest();

  /// Goes on with new sizes, if those that suited the start do not suit the point reached.
  std::optional<Launch> rescale(Ending ending);

  /// Goes on from a nearly optimal point with a fresh subsolver, which often gets over what held the last.
  std::optional<Launch> polish();

  /// Goes on from a point that passed only on huge multipliers, with those set to 0.
  std::optional<Launch> seek_small_multipliers();

  /// Starts again with automatic sizes, if the model's own factors have led nowhere in two runs.
  std::optional<Launch> set_factors_aside();

  std::optional<Launch> restart(Ending ending);

 private:
  std::optional<Launch> take_short_turn(int& turns_taken, const Record& from, const char* reason);
  std::optional<Launch> resume_from(const Assessment& reached, Start start, Purpose purpose = Purpose::retry);

  CheckedNlp& nlp_;
  Runner& runner_;
  const Progress& progress_;
  NearbyPoints& nearby_;
  Log& log_;
  const Settings& settings_;
  Sizes first_sizes_;
  int model_size_;
  RestartPlan plan_;
  std::optional<Dependencies> dependencies_;
  int returns_ = 0;
  int rescalings_ = 0;
  int polishes_ = 0;
  int searches_for_multipliers_ = 0;
};

}  // namespace slcl
