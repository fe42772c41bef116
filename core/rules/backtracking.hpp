// What the line searches have in common (Nocedal and Wright, 2006, chapter 3). Each brings its own test of a trial.
#pragma once

#include <cmath>

#include "slcl/subproblem.hpp"

namespace slcl {

/// Tries step lengths that fall geometrically.
struct Backtracking {
  struct End {
    Verdict verdict;  ///< `shorten` if the lengths ran out.
    double length;    ///< The last one tried or, if they ran out, the first that was too short to try.
    int trials;
  };

  /// `judge(length)` returns a Verdict. A length that is infinite or has underflowed might not fall, and is not tried.
  template <class Judge>
  End from(double length, Judge judge) const {
    int trials = 0;
    for (; length >= shortest && std::isnormal(length); length *= factor) {
      ++trials;
      if (const Verdict verdict = judge(length); verdict != Verdict::shorten) return {verdict, length, trials};
    }
    return {Verdict::shorten, length, trials};
  }

  double factor;
  double shortest;
};

inline Verdict accept_if(bool is_acceptable) { return is_acceptable ? Verdict::accept : Verdict::shorten; }

/// The share of a step at which a parabola is least, given the change that its slope predicts and the one it makes.
inline double parabola_minimizer(double predicted, double actual) { return 0.5 * predicted / (predicted - actual); }

}  // namespace slcl
