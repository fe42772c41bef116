/* An Ipopt program in C: minimize (a - 3)^2 + (b - 3)^2 subject to a + b <= 2. */
#include <stdio.h>

#include "IpStdCInterface.h"

static Bool objective(Index n, Number* x, Bool new_x, Number* f, UserDataPtr data) {
  *f = (x[0] - 3) * (x[0] - 3) + (x[1] - 3) * (x[1] - 3);
  return TRUE;
}

static Bool gradient(Index n, Number* x, Bool new_x, Number* slopes, UserDataPtr data) {
  for (Index j = 0; j < n; ++j) slopes[j] = 2 * (x[j] - 3);
  return TRUE;
}

static Bool row(Index n, Number* x, Bool new_x, Index m, Number* g, UserDataPtr data) {
  g[0] = x[0] + x[1];
  return TRUE;
}

static Bool jacobian(Index n, Number* x, Bool new_x, Index m, Index entries, Index* rows, Index* columns,
                     Number* values, UserDataPtr data) {
  for (Index k = 0; k < entries; ++k) {
    if (values == NULL) rows[k] = 1, columns[k] = k + 1;
    if (values != NULL) values[k] = 1;
  }
  return TRUE;
}

static Bool stop_when_far(Index mode, Index iteration, Number f, Number inf_pr, Number inf_du, Number mu, Number step,
                          Number regularization, Number alpha_du, Number alpha_pr, Index trials, UserDataPtr problem) {
  Number x[2];
  return GetIpoptCurrentIterate(problem, false, 2, x, NULL, NULL, 1, NULL, NULL) && x[0] > -50;
}

int main(void) {
  Number lower[] = {-1e19, -1e19}, upper[] = {1e19, 1e19}, most = 2, x[] = {0, 0}, f = 0, lambda = 0;
  int major = 0, minor = 0;
  GetIpoptVersion(&major, &minor, NULL);
  printf("version %d.%d\n", major, minor);
  printf("refuses %d\n",
         !CreateIpoptProblem(2, lower, upper, 1, lower, &most, 2, 0, 1, objective, NULL, gradient, jacobian, NULL));

  IpoptProblem problem =
      CreateIpoptProblem(2, lower, upper, 1, lower, &most, 2, 0, 1, objective, row, gradient, jacobian, NULL);
  AddIpoptIntOption(problem, "print_level", 0);
  AddIpoptStrOption(problem, "mu_strategy", "adaptive");
  OpenIpoptOutputFile(problem, "c_client.log", 5);
  SetIntermediateCallback(problem, stop_when_far);
  x[0] = -100;
  printf("stopped %d\n", IpoptSolve(problem, x, NULL, NULL, NULL, NULL, NULL, problem) == User_Requested_Stop);

  x[0] = 0;
  const int status = IpoptSolve(problem, x, NULL, &f, &lambda, NULL, NULL, problem);
  printf("status %d, x %.4f %.4f, f %.4f, lambda %.4f\n", status, x[0], x[1], f, lambda);
  FreeIpoptProblem(problem);
  return 0;
}
