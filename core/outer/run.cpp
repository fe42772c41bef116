#include "outer/run.hpp"

namespace slcl {

// Supervisor's virtual table is released and cannot grow. Any other supervisor has no log.
void report_step(const Subproblem& problem, const StepDetails& details) {
  if (auto* watcher = dynamic_cast<Watcher*>(problem.supervisor)) watcher->note_step(details);
}

}  // namespace slcl
