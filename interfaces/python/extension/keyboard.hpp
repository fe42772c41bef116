#pragma once

#include <csignal>

#include "slcl/solver.hpp"

namespace slcl::python {

/// For its lifetime, Ctrl-C interrupts a solver as well as Python. Python alone would notice it only at the next
/// callback, which a long subproblem may put off for seconds. Only the main thread may make one.
class KeyboardWatch {
 public:
  explicit KeyboardWatch(Solver& solver);
  KeyboardWatch(const KeyboardWatch&) = delete;
  KeyboardWatch& operator=(const KeyboardWatch&) = delete;
  ~KeyboardWatch();

  [[nodiscard]] bool has_fired() const { return has_fired_ != 0; }

 private:
  static void handle(int signal);

  Solver& solver_;
  KeyboardWatch* outer_;  ///< Of the solve whose callback began this one.
  volatile std::sig_atomic_t has_fired_ = 0;
  struct sigaction previous_action_ {};
};

}  // namespace slcl::python
