#include "solution_table.hpp"

#include <algorithm>
#include <cstdio>
#include <string>
#include <vector>

#include "text/printable.hpp"

namespace slcl::ampl {
namespace {

struct Table {
  const char* heading;
  std::string (Nlp::*name)(int);
  ConstVector values;
  ConstVector lower;
  ConstVector upper;
  ConstVector duals;
};

void print_table(Nlp& model, const Table& table, std::size_t limit) {
  constexpr int widest_name = 48;
  if (table.values.empty()) return;
  std::vector<std::string> names(std::min(limit, table.values.size()));
  int width = 8;
  for (int k = 0; k < std::ssize(names); ++k) {
    names[k] = printable((model.*table.name)(k));
    width = std::clamp(static_cast<int>(names[k].size()), width, widest_name);
  }
  std::printf("\n%-*s %17s %12s %12s %15s\n", width, table.heading, "value", "lower", "upper", "dual");
  for (std::size_t k = 0; k < names.size(); ++k) {
    std::printf("%-*s %17.10g %12.6g %12.6g %15.8g\n", width, names[k].c_str(), table.values[k], table.lower[k],
                table.upper[k], table.duals[k] + 0.0);
  }
  if (names.size() < table.values.size()) {
    std::printf("and %zu more; --solution prints them all\n", table.values.size() - names.size());
  }
}

}  // namespace

void print_solution(NlModel& model, const Result& result, std::size_t limit) {
  if (result.x.empty()) return;
  std::vector<double> x_lower(result.x.size()), x_upper(result.x.size());
  std::vector<double> g_lower(result.g.size()), g_upper(result.g.size());
  model.get_bounds_info(x_lower, x_upper, g_lower, g_upper);

  // As in AMPL, a dual is the rate at which the optimum changes with the active bound.
  const double sense = model.declared().sign();
  std::vector<double> x_duals(result.x.size()), g_duals(result.g.size());
  for (std::size_t j = 0; j < x_duals.size(); ++j) x_duals[j] = sense * (result.z_lower[j] - result.z_upper[j]);
  for (std::size_t i = 0; i < g_duals.size(); ++i) g_duals[i] = -sense * result.lambda[i];

  print_table(model, {"variable", &Nlp::get_variable_name, result.x, x_lower, x_upper, x_duals}, limit);
  print_table(model, {"row", &Nlp::get_constraint_name, result.g, g_lower, g_upper, g_duals}, limit);
}

}  // namespace slcl::ampl
