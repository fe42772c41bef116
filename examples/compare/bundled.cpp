// Compares the subsolvers on the bundled problems.
#include "command.hpp"
#include "hs071/hs071.hpp"
#include "models/catalogue.hpp"

namespace examples {
namespace {

int add_bundled_problems(Comparison& comparison, const std::vector<std::string>& models) {
  if (!models.empty()) throw slcl::Error("this program takes no models; compare_nl_files does");
  Hs071 small_problem;
  comparison.add("Hock-Schittkowski 71", small_problem);

  const auto add = [&](const char* name, Model model) { comparison.add(name, model); };
  add("chemical equilibrium", chemical_equilibrium());
  add("cantilever design", cantilever(20));
  add("AC power flow", power_flow(60));
  add("oscillator control", oscillator_control(150));
  add("hanging chain", hanging_chain(100));
  add("plate heating", plate_heating(200));
  add("electrons on a sphere", electrons(36));
  return 0;
}

}  // namespace
}  // namespace examples

int main(int argc, char** argv) {
  return examples::run_comparison({argv + 1, argv + argc}, examples::add_bundled_problems);
}
