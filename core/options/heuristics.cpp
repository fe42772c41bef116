#include "options/heuristics.hpp"

#include <atomic>
#include <cstdio>
#include <cstdlib>
#include <sstream>
#include <string>

#include "slcl/options.hpp"
#include "text/text.hpp"

namespace slcl {
namespace {

struct Switches {
  Switches() {
    const char* list = std::getenv("SLCL_WITHOUT");  // NOLINT(concurrency-mt-unsafe): the library sets no variable.
    if (list == nullptr) return;
    std::ranges::fill(is_unnamed, true);
    std::istringstream names(list);
    for (std::string name; std::getline(names, name, ',');) {
      const auto* found = std::ranges::find(heuristic_names, name);
      if (found == heuristic_names.end()) {
        throw Error("SLCL_WITHOUT has " + in_quotes(name) + ", which is none of " +
                    join({heuristic_names.begin(), heuristic_names.end()}));
      }
      is_off[found - heuristic_names.begin()] = true;
    }
  }

  std::array<bool, heuristic_names.size()> is_off{};
  std::array<std::atomic<bool>, heuristic_names.size()> is_unnamed{};
};

Switches& switches() {
  static Switches all;
  return all;
}

}  // namespace

bool is_on(Heuristic heuristic) { return !switches().is_off[heuristic.index]; }

bool uses(Heuristic heuristic) {
  if (!is_on(heuristic)) return false;
  if (switches().is_unnamed[heuristic.index].exchange(false)) {
    std::fprintf(stderr, "slcl: uses %s\n", std::string(heuristic_names[heuristic.index]).c_str());
  }
  return true;
}

}  // namespace slcl
