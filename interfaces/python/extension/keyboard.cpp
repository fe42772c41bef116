#include "keyboard.hpp"

#include <Python.h>

#include <atomic>

namespace slcl::python {
namespace {

std::atomic<KeyboardWatch*> innermost = nullptr;

}  // namespace

KeyboardWatch::KeyboardWatch(Solver& solver) : solver_(solver), outer_(innermost.exchange(this)) {
  struct sigaction action {};
  action.sa_handler = handle;
  action.sa_flags = SA_ONSTACK;
  sigaction(SIGINT, &action, &previous_action_);
}

KeyboardWatch::~KeyboardWatch() {
  struct sigaction replaced {};
  sigaction(SIGINT, &previous_action_, &replaced);
  if (replaced.sa_handler != handle) sigaction(SIGINT, &replaced, nullptr);  // A callback has set its own.
  innermost = outer_;
}

void KeyboardWatch::handle(int signal) {
  if (KeyboardWatch* watch = innermost) {
    watch->has_fired_ = 1;
    watch->solver_.interrupt();
  }
  PyErr_SetInterruptEx(signal);
}

}  // namespace slcl::python
