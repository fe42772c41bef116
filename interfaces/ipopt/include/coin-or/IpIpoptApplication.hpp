#pragma once

#include <iostream>
#include <memory>
#include <string>

#include "IpJournalist.hpp"
#include "IpOptionsList.hpp"
#include "IpRegOptions.hpp"
#include "IpReturnCodes.hpp"
#include "IpSolveStatistics.hpp"
#include "IpTNLP.hpp"

namespace slcl {
class Solver;
}

namespace Ipopt {

/// Ipopt's driver class, which here runs slcl.
class IPOPTLIB_EXPORT IpoptApplication : public ReferencedObject {
 public:
  explicit IpoptApplication(bool create_console_out = true, bool create_empty = false);
  ~IpoptApplication() override;

  /// Another application with the same options.
  SmartPtr<IpoptApplication> clone();

  /// Reads `option_file_name`, or ipopt.opt, if it exists. Unless `allow_clobber`, it wins over later calls too.
  ApplicationReturnStatus Initialize(bool allow_clobber = false);
  ApplicationReturnStatus Initialize(const std::string& params_file, bool allow_clobber = false);
  ApplicationReturnStatus Initialize(const char* params_file, bool allow_clobber = false);
  ApplicationReturnStatus Initialize(std::istream& stream, bool allow_clobber = false);

  ApplicationReturnStatus OptimizeTNLP(const SmartPtr<TNLP>& tnlp);

  /// With `warm_start_init_point yes` it also keeps the working set and the matrix analysis of the last solve.
  ApplicationReturnStatus ReOptimizeTNLP(const SmartPtr<TNLP>& tnlp);

  bool OpenOutputFile(const std::string& file_name, EJournalLevel print_level);

  SmartPtr<Journalist> Jnlst() { return journalist_; }
  SmartPtr<OptionsList> Options() { return options_; }
  SmartPtr<const OptionsList> Options() const { return options_; }

  /// The names and types of Ipopt's options and of slcl's.
  SmartPtr<RegisteredOptions> RegOptions();

  /// Null until a solve has reached a point.
  SmartPtr<SolveStatistics> Statistics() { return statistics_; }

  /// Whether a callback's exception reaches the caller, in place of NonIpopt_Exception_Thrown. Returns the old choice.
  bool RethrowNonIpoptException(bool rethrow);

  void PrintCopyrightMessage();
  static void Version(int& major, int& minor, int& release);

 private:
  template <class Action>
  ApplicationReturnStatus Guarded(Action action);
  ApplicationReturnStatus Optimize(TNLP& tnlp, bool is_again);

  SmartPtr<Journalist> journalist_;
  SmartPtr<OptionsList> options_;
  SmartPtr<SolveStatistics> statistics_;
  std::unique_ptr<slcl::Solver> solver_;
  bool rethrows_ = false;
  bool has_given_notice_ = false;
};

}  // namespace Ipopt

extern "C" IPOPTLIB_EXPORT Ipopt::IpoptApplication* IpoptApplicationFactory();
