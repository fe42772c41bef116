// The developers' switches, by which examples/benchmark/ablate.py finds what each remedy and heuristic is worth. The
// environment variable SLCL_WITHOUT lists those to do without. While it is set, a process names each one on standard
// error when it first uses it.
#pragma once

#include <algorithm>
#include <array>
#include <string_view>

namespace slcl {

// clang-format off
inline constexpr auto heuristic_names = std::to_array<std::string_view>({
    // Remedies.
    "difference_hessian", "drop_hessian", "leave_saddle", "leave_plateau", "lift_kinks", "return_to_lowest",
    "shrink_multipliers", "rescale", "polish", "drop_factors", "restart", "lift_and_restart",
    // Phases of a run.
    "square_newton", "partial_restoration", "filter_reset",
    "newton_again", "rerun_unlifted", "fallback_exit", "early_restoration", "nudge", "persevere", "lower_rho", "tighten_gaps", "tighten_majors", "textbook_restart", "feasible_start",
    // Stall rules.
    "budget", "creeping", "jammed", "major_stall", "minor_stall", "strayed", "idle_majors", "idle_polishes", "lingering",
    "zigzag", "kink_crossings", "acceptable_stall", "restoration_stall",
});
// clang-format on

/// One of those names. Any other does not compile.
struct Heuristic {
  consteval Heuristic(const char* name)  // NOLINT(google-explicit-constructor): as in uses("restart").
      : index(static_cast<int>(std::ranges::find(heuristic_names, name) - heuristic_names.begin())) {
    static_cast<void>(heuristic_names.at(index));
  }

  int index;
};

/// Throws Error if SLCL_WITHOUT has an unknown name.
bool is_on(Heuristic heuristic);

/// The same, for where the heuristic is about to take effect.
bool uses(Heuristic heuristic);

}  // namespace slcl
