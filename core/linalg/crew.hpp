#pragma once

#include <atomic>
#include <memory>
#include <thread>

#include "slcl/subproblem.hpp"

namespace slcl {

/// What copying or adding one number in memory costs, in flops of a matrix product.
inline constexpr double flops_a_moved_entry = 30.0;

/// The threads that work on one factorization or solve, and the signal that makes them all give it up. Helpers start
/// when there is first work for them, and end with this object.
class Crew {
 public:
  /// The supervisor may be null. Only the thread that makes the crew asks it.
  Crew(int threads, Supervisor* supervisor);
  Crew(const Crew&) = delete;
  Crew& operator=(const Crew&) = delete;
  ~Crew();

  /// How many threads would share work of so many flops: one if it is little, or is itself part of shared work.
  [[nodiscard]] int members_for(double flops) const { return flops < least_shared_flops || is_sharing_ ? 1 : threads_; }

  /// Calls work(item, member) for each item, in order of their start, and waits for all. Members are numbered below
  /// members_for(flops). Items are skipped once the work is abandoned. An exception from any reaches the caller.
  template <class Work>
  void share(int items, double flops, Work work) {
    if (items > 1 && members_for(flops) > 1) {
      const auto call = [](void* context, int item, int member) { (*static_cast<Work*>(context))(item, member); };
      return share_out({call, &work, items, flops});
    }
    for (int item = 0; item < items && !is_abandoned(); ++item) {
      work(item, 0);
      report(flops / items);
    }
  }

  /// The same, for items that are worth a thread and report their own work.
  template <class Work>
  void share_always(int items, Work work) {
    share(items, least_shared_flops, work);
  }

  /// Counts work done, and asks the supervisor whenever that has added up.
  void report(double flops) {
    if (supervisor_ != nullptr && std::this_thread::get_id() == leader_ && (unreported_ += flops) > flops_between_polls)
      poll();
  }

  void abandon() { is_abandoned_.store(true, std::memory_order_relaxed); }
  [[nodiscard]] bool is_abandoned() const { return is_abandoned_.load(std::memory_order_relaxed); }

 private:
  static constexpr double least_shared_flops = 5e5;   // Handing work over takes as long as a good part of so many.
  static constexpr double flops_between_polls = 1e7;  // Some milliseconds at most.

  struct Task {
    void (*call)(void* context, int item, int member);
    void* context;
    int items;
    double flops;
  };
  struct Helpers;

  void share_out(const Task& task);
  void take_items(const Task& task, int member);
  void help(int member);
  void poll();

  int threads_;
  Supervisor* supervisor_;
  std::thread::id leader_ = std::this_thread::get_id();
  double unreported_ = 0.0;
  bool is_sharing_ = false;
  std::atomic<bool> is_abandoned_ = false;
  std::unique_ptr<Helpers> helpers_;
};

}  // namespace slcl
