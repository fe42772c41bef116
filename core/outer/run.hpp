#pragma once

#include "model/model.hpp"
#include "options/settings.hpp"
#include "outer/progress.hpp"
#include "slcl/subsolver.hpp"

namespace slcl {

/// One subsolver at work on one model.
struct Run {
  /// What a subsolver must hold the linearized rows to. It leaves most of the tolerance to the rows' curvature.
  [[nodiscard]] double row_tolerance() const {
    constexpr double share = 0.1;
    return share * settings.constr_viol_tol;
  }

  Model& model;
  Subsolver& subsolver;
  Progress& progress;
  const Settings& settings;
};

/// A supervisor that minds the limits and accepts no trial; a base for those that do more.
class Watcher : public Supervisor {
 public:
  explicit Watcher(Progress& progress) : progress_(progress) {}

  bool should_stop(const Iterate& /*iterate*/) override { return must_yield(); }
  Verdict judge(const Trial& /*trial*/) override { return Verdict::abandon; }
  bool must_yield() final { return progress_.ending().has_value(); }
  void note_step(const StepDetails& details) { progress_.note_step(details); }

 private:
  Progress& progress_;
};

}  // namespace slcl
