#pragma once

#include <optional>
#include <vector>

#include "diagnosis/jump.hpp"
#include "optimality/assessment.hpp"
#include "rules/stall_counter.hpp"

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
  /// Made at the first need, and kept.
  struct Points {
    explicit Points(const NlpData& data) : previous(data), from(data), to(data) {}

    UserPoint previous;
    UserPoint from;  ///< Of the window's sharpest step.
    UserPoint to;
  };

  struct RunState {
    std::optional<double> first_objective;
    StallCounter error{};
    long evaluations = 0;  ///< At the start of the window, like the objective.
    double objective = 0.0;
    int idle_windows = 0;
    int inspections = 0;
    bool has_previous = false;
    double sharpness = 0.0;  ///< The largest change of the slopes over a short step's length, in the window.
  };

  [[nodiscard]] long evaluations() const { return std::max(nlp_.counts().f, nlp_.counts().g); }
  void begin_window(const Assessment& assessment);
  void note_step(const UserPoint& point, const Assessment& assessment, const Sizes& sizes);
  [[nodiscard]] std::vector<double> residual(const UserPoint& point, const Assessment& assessment,
                                             const Sizes& sizes) const;

  CheckedNlp& nlp_;
  RunState run_;
  std::optional<Points> points_;
};

}  // namespace slcl
