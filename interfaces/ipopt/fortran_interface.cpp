// Ipopt's Fortran interface, on the C one. Names are in lower case with an underscore, arguments come by reference, and
// the lengths of strings follow them all, as gfortran, Flang and Intel's compilers have it on Linux.
#include <memory>
#include <new>
#include <string>

#include "IpStdCInterface.h"

namespace {

// Each routine ends with the user's two arrays, and a flag to set if it fails or wants to stop.
using Objective = void(int* n, double* x, int* new_x, double* result, int* integers, double* reals, int* flag);
using Rows = void(int* n, double* x, int* new_x, int* m, double* g, int* integers, double* reals, int* flag);
using Jacobian = void(int* task, int* n, double* x, int* new_x, int* m, int* entries, int* rows, int* columns,
                      double* values, int* integers, double* reals, int* flag);
using Hessian = void(int* task, int* n, double* x, int* new_x, double* factor, int* m, double* lambda, int* new_lambda,
                     int* entries, int* rows, int* columns, double* values, int* integers, double* reals, int* flag);
using Observer = void(int* mode, int* iteration, double* objective, double* inf_pr, double* inf_du, double* mu,
                      double* step, double* regularization, double* alpha_du, double* alpha_pr, int* trials,
                      int* integers, double* reals, int* flag);

struct Problem {
  Objective* objective;
  Rows* rows;
  Objective* gradient;
  Jacobian* jacobian;
  Hessian* hessian;
  Observer* observer = nullptr;
  int* integers = nullptr;
  double* reals = nullptr;
  std::unique_ptr<IpoptProblemInfo, void (*)(IpoptProblem)> inner{nullptr, FreeIpoptProblem};
};

/// A scalar, as a copy that a routine may take by reference; or an array, as it is.
template <class Value>
struct Argument {
  Value* get() { return &value; }
  Value value;
};
template <class Value>
struct Argument<Value*> {
  Value* get() { return value; }
  Value* value;
};

template <class Routine, class... Values>
bool call(UserDataPtr data, Routine* Problem::*routine, Values... values) {
  const Problem& problem = *static_cast<Problem*>(data);
  int flag = 0;
  (problem.*routine)(Argument<Values>{values}.get()..., problem.integers, problem.reals, &flag);
  return flag == 0;
}

/// 0 asks for the structure, and 1 for the values.
int task_for(const double* values) { return values == nullptr ? 0 : 1; }

bool eval_f(int n, double* x, bool new_x, double* f, UserDataPtr data) {
  return call(data, &Problem::objective, n, x, int{new_x}, f);
}

bool eval_grad_f(int n, double* x, bool new_x, double* gradient, UserDataPtr data) {
  return call(data, &Problem::gradient, n, x, int{new_x}, gradient);
}

bool eval_g(int n, double* x, bool new_x, int m, double* g, UserDataPtr data) {
  return call(data, &Problem::rows, n, x, int{new_x}, m, g);
}

bool eval_jac_g(int n, double* x, bool new_x, int m, int entries, int* rows, int* columns, double* values,
                UserDataPtr data) {
  return call(data, &Problem::jacobian, task_for(values), n, x, int{new_x}, m, entries, rows, columns, values);
}

bool eval_h(int n, double* x, bool new_x, double factor, int m, double* lambda, bool new_lambda, int entries, int* rows,
            int* columns, double* values, UserDataPtr data) {
  return call(data, &Problem::hessian, task_for(values), n, x, int{new_x}, factor, m, lambda, int{new_lambda}, entries,
              rows, columns, values);
}

bool observe(int mode, int iteration, double objective, double inf_pr, double inf_du, double mu, double step,
             double regularization, double alpha_du, double alpha_pr, int trials, UserDataPtr data) {
  return call(data, &Problem::observer, mode, iteration, objective, inf_pr, inf_du, mu, step, regularization, alpha_du,
              alpha_pr, trials);
}

/// Without the blanks that pad it.
std::string trimmed(const char* text, int length) {
  while (length > 0 && text[length - 1] == ' ') --length;
  return {text, text + length};
}

/// The program holds a problem's address in an INTEGER*8.
using Handle = Problem*;

IpoptProblem inner(const Handle* handle) { return (*handle)->inner.get(); }

int error_flag(bool has_succeeded) { return has_succeeded ? 0 : 1; }

double* if_wanted(const int* is_wanted, double* values) { return *is_wanted != 0 ? values : nullptr; }

}  // namespace

extern "C" {

IPOPTLIB_EXPORT void* ipcreate_(const int* n, double* x_lower, double* x_upper, const int* m, double* g_lower,
                                double* g_upper, const int* jacobian_entries, const int* hessian_entries,
                                const int* index_style, Objective* objective, Rows* rows, Objective* gradient,
                                Jacobian* jacobian, Hessian* hessian) {
  std::unique_ptr<Problem> problem(new (std::nothrow) Problem{objective, rows, gradient, jacobian, hessian});
  if (!problem) return nullptr;
  problem->inner.reset(CreateIpoptProblem(*n, x_lower, x_upper, *m, g_lower, g_upper, *jacobian_entries,
                                          *hessian_entries, *index_style, eval_f, eval_g, eval_grad_f, eval_jac_g,
                                          eval_h));
  return problem->inner ? problem.release() : nullptr;
}

IPOPTLIB_EXPORT void ipfree_(Handle* handle) {
  delete *handle;
  *handle = nullptr;
}

IPOPTLIB_EXPORT int ipsolve_(Handle* handle, double* x, double* g, double* objective, double* lambda, double* z_lower,
                             double* z_upper, int* integers, double* reals) {
  if (*handle == nullptr) return Invalid_Problem_Definition;
  (*handle)->integers = integers;
  (*handle)->reals = reals;
  return IpoptSolve(inner(handle), x, g, objective, lambda, z_lower, z_upper, *handle);
}

IPOPTLIB_EXPORT int ipaddstroption_(Handle* handle, const char* name, const char* value, int name_length,
                                    int value_length) {
  return error_flag(
      AddIpoptStrOption(inner(handle), trimmed(name, name_length).c_str(), trimmed(value, value_length).c_str()));
}

IPOPTLIB_EXPORT int ipaddnumoption_(Handle* handle, const char* name, const double* value, int length) {
  return error_flag(AddIpoptNumOption(inner(handle), trimmed(name, length).c_str(), *value));
}

IPOPTLIB_EXPORT int ipaddintoption_(Handle* handle, const char* name, const int* value, int length) {
  return error_flag(AddIpoptIntOption(inner(handle), trimmed(name, length).c_str(), *value));
}

IPOPTLIB_EXPORT int ipopenoutputfile_(Handle* handle, const char* path, const int* print_level, int length) {
  return error_flag(OpenIpoptOutputFile(inner(handle), trimmed(path, length).c_str(), *print_level));
}

IPOPTLIB_EXPORT void ipsetcallback_(Handle* handle, Observer* observer) {
  (*handle)->observer = observer;
  SetIntermediateCallback(inner(handle), observe);
}

IPOPTLIB_EXPORT void ipunsetcallback_(Handle* handle) { SetIntermediateCallback(inner(handle), nullptr); }

IPOPTLIB_EXPORT int ipsetproblemscaling_(Handle* handle, const double* objective, double* x, double* g) {
  return error_flag(SetIpoptProblemScaling(inner(handle), *objective, x, g));
}

IPOPTLIB_EXPORT int ipgetcurriterate_(Handle* handle, const int* scaled, const int* wants_x, const int* wants_z,
                                      const int* wants_g, const int* wants_lambda, const int* n, double* x,
                                      double* z_lower, double* z_upper, const int* m, double* g, double* lambda) {
  return error_flag(GetIpoptCurrentIterate(inner(handle), *scaled != 0, *n, if_wanted(wants_x, x),
                                           if_wanted(wants_z, z_lower), if_wanted(wants_z, z_upper), *m,
                                           if_wanted(wants_g, g), if_wanted(wants_lambda, lambda)));
}

IPOPTLIB_EXPORT int ipgetcurrviolations_(Handle* handle, const int* scaled, const int* wants_bounds,
                                         const int* wants_products, const int* wants_gradient, const int* wants_rows,
                                         const int* n, double* below, double* above, double* lower_products,
                                         double* upper_products, double* gradient, const int* m, double* row_violations,
                                         double* row_products) {
  return error_flag(
      GetIpoptCurrentViolations(inner(handle), *scaled != 0, *n, if_wanted(wants_bounds, below),
                                if_wanted(wants_bounds, above), if_wanted(wants_products, lower_products),
                                if_wanted(wants_products, upper_products), if_wanted(wants_gradient, gradient), *m,
                                if_wanted(wants_rows, row_violations), if_wanted(wants_products, row_products)));
}

}  // extern "C"
