#include "report/model_summary.hpp"

#include <algorithm>

namespace slcl {

void log_model(const NlpData& data, Log& log) {
  if (!log.is_enabled()) return;
  int fixed = 0;
  int equalities = 0;
  for (int j = 0; j < data.variables; ++j) fixed += data.is_fixed(j) ? 1 : 0;
  for (int i = 0; i < data.constraints; ++i) equalities += data.g_lower[i] == data.g_upper[i] ? 1 : 0;
  using std::to_string;
  log.note(std::string("slcl " SLCL_VERSION ", ") + (data.sense < 0.0 ? "maximizing" : "minimizing"));
  log.note("Variables    " + to_string(data.variables) + " (" + to_string(fixed) + " fixed)");
  log.note("Rows         " + to_string(data.constraints) + " (" + to_string(equalities) + " equal, " +
           to_string(std::ranges::count(data.linearity, Linearity::linear)) + " linear)");
  log.note("Entries      Jacobian " + to_string(data.jacobian.rows.size()) + ", Hessian " +
           (data.has_hessian ? to_string(data.hessian.rows.size()) : "not used"));
  for (const std::string& text : data.warnings) log.warning(text);
}

}  // namespace slcl
