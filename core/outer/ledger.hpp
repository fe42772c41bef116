#pragma once

#include <atomic>
#include <ctime>
#include <optional>

#include "linalg/stopwatch.hpp"
#include "optimality/ending.hpp"
#include "options/settings.hpp"
#include "problem/checked_nlp.hpp"

namespace slcl {

/// What a solve has spent on all its runs and branches, and the limits to that. CPU time is the calling thread's, so
/// that solves in other threads do not count.
class Ledger : public Spending {
 public:
  Ledger(const Settings& settings, const std::atomic<bool>& interrupted)
      : max_wall_time_(settings.max_wall_time),
        max_cpu_time_(settings.max_cpu_time),
        cpu_start_(max_cpu_time_ < infinity ? cpu_clock() : 0.0),
        interrupted_(interrupted) {}

  [[nodiscard]] double seconds() const { return stopwatch_.seconds(); }

  [[nodiscard]] std::optional<Ending> reached() const {
    if (interrupted_.load(std::memory_order_relaxed)) return Ending::interrupted;
    const double wall = seconds();
    // The CPU clock is a system call, and cannot run ahead of the wall clock.
    if (wall >= max_wall_time_ || (wall >= max_cpu_time_ && cpu_clock() - cpu_start_ >= max_cpu_time_)) {
      return Ending::time_limit;
    }
    return std::nullopt;
  }

 private:
  static double cpu_clock() {
    timespec now{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
  }

  Stopwatch stopwatch_;
  double max_wall_time_;
  double max_cpu_time_;
  double cpu_start_;
  const std::atomic<bool>& interrupted_;
};

}  // namespace slcl
