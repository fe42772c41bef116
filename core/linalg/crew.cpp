#include "linalg/crew.hpp"

#include <chrono>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <system_error>
#include <utility>
#include <vector>

#include "linalg/stopwatch.hpp"

namespace slcl {
namespace {

constexpr std::chrono::milliseconds longest_unpolled_wait{20};

/// The steps of a front follow each other faster than a sleeping thread wakes, so a thread first spins for a while.
template <class IsOver>
void spin_until(IsOver is_over) {
  constexpr double longest_spin = 3e-4;  // In seconds.
  for (const Stopwatch stopwatch; !is_over() && stopwatch.seconds() < longest_spin;) std::this_thread::yield();
}

}  // namespace

struct Crew::Helpers {
  std::mutex mutex;  ///< Held to change any of these but `next_item` and `threads`.
  std::condition_variable task_posted;
  std::condition_variable task_left;
  const Task* task = nullptr;  ///< Null once the leader has found no item left.
  std::atomic<long> tasks_posted = 0;
  std::atomic<int> busy = 0;
  std::atomic<bool> is_dismissed = false;
  std::exception_ptr failure;
  std::atomic<int> next_item = 0;
  std::vector<std::thread> threads;
};

Crew::Crew(int threads, Supervisor* supervisor) : threads_(threads), supervisor_(supervisor) {}

Crew::~Crew() {
  if (!helpers_) return;
  {
    const std::scoped_lock lock(helpers_->mutex);
    helpers_->is_dismissed = true;
  }
  helpers_->task_posted.notify_all();
  for (std::thread& thread : helpers_->threads) thread.join();
}

void Crew::share_out(const Task& task) {
  if (!helpers_) {
    helpers_ = std::make_unique<Helpers>();
    try {
      for (int member = 1; member < threads_; ++member) helpers_->threads.emplace_back(&Crew::help, this, member);
    } catch (const std::system_error&) {
      // Those that did start do the others' share.
    }
  }
  std::unique_lock lock(helpers_->mutex);
  is_sharing_ = true;
  helpers_->next_item = 0;
  helpers_->task = &task;
  ++helpers_->tasks_posted;
  lock.unlock();
  helpers_->task_posted.notify_all();
  take_items(task, 0);
  spin_until([&] { return helpers_->busy == 0; });

  lock.lock();
  helpers_->task = nullptr;
  while (!helpers_->task_left.wait_for(lock, longest_unpolled_wait, [&] { return helpers_->busy == 0; })) poll();
  is_sharing_ = false;
  if (helpers_->failure) std::rethrow_exception(std::exchange(helpers_->failure, nullptr));
}

void Crew::take_items(const Task& task, int member) {
  try {
    for (int item = helpers_->next_item++; item < task.items && !is_abandoned(); item = helpers_->next_item++) {
      task.call(task.context, item, member);
      report(task.flops / task.items);
    }
  } catch (...) {
    abandon();
    const std::scoped_lock lock(helpers_->mutex);
    helpers_->failure = std::current_exception();
  }
}

void Crew::help(int member) {
  for (long seen = 0;;) {
    const auto has_news = [&] { return helpers_->is_dismissed || helpers_->tasks_posted > seen; };
    spin_until(has_news);
    std::unique_lock lock(helpers_->mutex);
    helpers_->task_posted.wait(lock, has_news);
    if (helpers_->is_dismissed) return;
    seen = helpers_->tasks_posted;
    const Task* task = helpers_->task;
    if (task == nullptr) continue;
    ++helpers_->busy;
    lock.unlock();
    take_items(*task, member);
    lock.lock();
    if (--helpers_->busy == 0) helpers_->task_left.notify_one();
  }
}

void Crew::poll() {
  unreported_ = 0.0;
  if (supervisor_ != nullptr && supervisor_->must_yield()) abandon();
}

}  // namespace slcl
