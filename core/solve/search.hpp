// The search for an answer, run by run. Most solves take one run of the outer loop. When a run ends without an
// answer that can be trusted, another follows: rescaled, by another subsolver, or from another point.
#pragma once

#include <memory>
#include <optional>

#include "outer/progress.hpp"
#include "solve/answer.hpp"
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

class Search {
 public:
  /// `setup` needs a layout. A subsolver in it is kept if it is still the first choice. It is left as the last run used
  /// it.
  Search(CheckedNlp& nlp, Progress& progress, Log& log, const Settings& settings, const Options& options,
         const Factories& factories, Setup& setup);

  /// Starts from the NLP's point and, if `warm`, its multipliers.
  Answer find(bool warm);

 private:
  /// Why a run is made.
  enum class Purpose {
    first,
    probe,  ///< To find a point below a solution that may be a saddle or lie on a plateau.
    retry,  ///< The last run gave no answer that can be trusted.
  };

  /// Where and how a run begins.
  struct Launch {
    Purpose purpose;
    UserPoint point;
    std::vector<double> lambda{};
    Start start = Start::cold;
    Pace pace = Pace::early_exits;
  };

  std::optional<UserPoint> find_defined_start();
  Ending run(Setup& setup, const Launch& launch);
  std::optional<Launch> follow(const Launch& launch, Ending& ending);
  [[nodiscard]] bool is_below_solution() const;
  Ending verify(const Launch& launch, Ending ending);
  Ending confirm_linear_conflict(const UserPoint& start);
  std::optional<Launch> probe(const Launch& launch);
  std::optional<Launch> retry(Ending ending);
  std::optional<Launch> rescale(Ending ending);
  void choose(const Candidate& candidate, Setup& setup) const;
  Setup side_setup(Scope scope) const;
  Answer judge_fixed_point(const UserPoint& point);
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
  int probes_ = 0;  ///< In a row.
  Findings findings_;
  std::optional<UserPoint> saddle_exit_;  ///< If the last run ended on a saddle.
};

}  // namespace slcl
