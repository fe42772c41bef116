// An Ipopt program in C++11, with the includes and the driver that such programs have.
#include "../ipopt/disc.hpp"
#include "IpIpoptApplication.hpp"
#include "IpSolveStatistics.hpp"
#include "coin-or/IpTNLP.hpp"

using namespace Ipopt;

int main() {
  SmartPtr<TNLP> problem = new Disc();
  SmartPtr<IpoptApplication> app = IpoptApplicationFactory();
  app->Options()->SetNumericValue("tol", Min(1e-7, 1e-9));
  app->Options()->SetStringValue("mu_strategy", "adaptive");
  if (app->Initialize() != Solve_Succeeded) return 2;
  const ApplicationReturnStatus status = app->OptimizeTNLP(problem);
  DBG_ASSERT(IsValid(app->Statistics()));
  app->Jnlst()->Printf(J_STRONGWARNING, J_MAIN, "optimum %.4f\n", app->Statistics()->FinalObjective());
  return static_cast<int>(status);
}
