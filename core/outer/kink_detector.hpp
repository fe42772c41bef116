#pragma once

#include <optional>
#include <vector>

#include "derivatives/jump.hpp"
#include "model/assessment.hpp"

namespace slcl {

/// Tells when a run is caught on a kink. It costs nothing while the KKT error keeps halving.
class KinkDetector {
 public:
  explicit KinkDetector(CheckedNlp& nlp) : nlp_(nlp) {}

  void begin_run() { run_ = {}; }

  /// Takes the next iterate. Returns the jump that the iterates zigzag across, once that is all that they do.
  std::optional<Jump> see(const UserPoint& point, const Assessment& assessment, const Sizes& sizes);

  /// A jump beside the latest iterate that is large enough to be what holds it.
  std::optional<Jump> inspect(const Assessment& assessment, const Sizes& sizes);

 private:
  struct Step {
    UserPoint from;
    UserPoint to;
    double sharpness;  ///< The change of the slopes over the step's length.
  };

  struct Run {
    std::optional<double> first_objective;
    double error_to_halve = infinity;
    long evaluations = 0;  ///< At the start of the window, like the objective.
    double objective = 0.0;
    int idle_windows = 0;
    int inspections = 0;
    std::optional<UserPoint> previous;
    std::optional<Step> sharpest;  ///< Of the window.
  };

  [[nodiscard]] long evaluations() const { return std::max(nlp_.counts().f, nlp_.counts().g); }
  void begin_window(const Assessment& assessment);
  void note_step(const UserPoint& point, const Assessment& assessment, const Sizes& sizes);
  [[nodiscard]] std::vector<double> residual(const UserPoint& point, const Assessment& assessment,
                                             const Sizes& sizes) const;

  CheckedNlp& nlp_;
  Run run_;
};

}  // namespace slcl
