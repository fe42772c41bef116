// The AMPL Solver Library's state for one model. It is not thread-safe: use it from the main thread only.
#pragma once

#include <memory>
#include <string>

struct ASL;

namespace slcl::ampl {

struct AslDeleter {
  void operator()(ASL* asl) const;
};

using AslPointer = std::unique_ptr<ASL, AslDeleter>;

/// From here on, what the library would print on standard error is held back.
AslPointer open_library();

/// What it has held back since, on one line.
std::string library_complaints();

/// Throws the Error for an imported function that no library in `AMPLFUNC` has.
[[noreturn]] void fail_for_missing_function(const std::string& detail);

}  // namespace slcl::ampl
