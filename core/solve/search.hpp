// The search for an answer, run by run. Most solves take one run of the outer loop. Every transition from one run to
// the next is in search.cpp.
#pragma once

#include <optional>

#include "solve/answer.hpp"
#include "solve/remedies.hpp"

namespace slcl {

class Search {
 public:
  /// `setup` needs a layout. A subsolver in it is kept if it is still the first choice. It is left as the last run used
  /// it.
  Search(CheckedNlp& nlp, Progress& progress, Log& log, const Settings& settings, const Options& options,
         const Factories& factories, Setup& setup);

  /// Starts from the NLP's point and, if the start is warm, its multipliers.
  Answer find(Start start);

 private:
  std::optional<UserPoint> find_defined_start();
  Answer judge_fixed_point(const UserPoint& point);
  Launch first_launch(UserPoint point, Start start);

  std::optional<Launch> follow(const Launch& launch, RunResult& result, Remedies& remedies);
  std::optional<Launch> probe(const Launch& launch, RunResult& result);
  std::optional<Launch> retry(Ending ending, Remedies& remedies);

  [[nodiscard]] bool is_below_solution() const;
  Ending note_findings(const Launch& launch, Ending ending);
  Ending confirm_linear_conflict(const UserPoint& start);

  CheckedNlp& nlp_;
  Progress& progress_;
  Log& log_;
  const Settings& settings_;
  Runner runner_;
  NearbyPoints nearby_;
  Findings findings_;
  int probes_ = 0;   ///< In a row.
  int zigzags_ = 0;  ///< While no point is feasible, one earns another run.
};

}  // namespace slcl
