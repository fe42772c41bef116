// The global interpreter lock, which a solve holds only while it is in Python.
#pragma once

#include <Python.h>
#include <cxxabi.h>
#include <unistd.h>

namespace slcl::python {

/// At exit, Python ends a daemon thread that asks for the lock by unwinding its stack. Our destructors would then run
/// without an interpreter, so the thread waits for the end of the process instead.
template <class Call>
auto parking_at_exit(Call call) {
  try {
    return call();
  } catch (abi::__forced_unwind&) {
    for (;;) pause();
  }
}

/// Gives up the lock for its lifetime.
class ReleasedGil {
 public:
  ReleasedGil() : thread_(PyEval_SaveThread()) {}
  ReleasedGil(const ReleasedGil&) = delete;
  ReleasedGil& operator=(const ReleasedGil&) = delete;
  ~ReleasedGil() {
    parking_at_exit([this] { PyEval_RestoreThread(thread_); });
  }

 private:
  PyThreadState* thread_;
};

/// Holds the lock for its lifetime, whether or not the thread had it.
class HeldGil {
 public:
  HeldGil() : state_(parking_at_exit([] { return PyGILState_Ensure(); })) {}
  HeldGil(const HeldGil&) = delete;
  HeldGil& operator=(const HeldGil&) = delete;
  ~HeldGil() { PyGILState_Release(state_); }

 private:
  PyGILState_STATE state_;
};

}  // namespace slcl::python
