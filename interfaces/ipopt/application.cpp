#include <unistd.h>

#include <cstdio>
#include <iterator>
#include <utility>

#include "IpIpoptApplication.hpp"
#include "journal_list.hpp"
#include "slcl/solver.hpp"
#include "solve_log.hpp"
#include "statuses.hpp"
#include "tnlp_adapter.hpp"
#include "translation.hpp"

namespace Ipopt {

IpoptApplication::IpoptApplication(bool create_console_out, bool /*create_empty*/)
    : journalist_(new JournalList), options_(new OptionsList(journalist_)), solver_(std::make_unique<slcl::Solver>()) {
  if (!create_console_out) journalist_->DeleteAllJournals();
}

IpoptApplication::~IpoptApplication() = default;

SmartPtr<IpoptApplication> IpoptApplication::clone() {
  SmartPtr<IpoptApplication> copy = new IpoptApplication;
  JournalList::of(*copy->journalist_) = JournalList::of(*journalist_);
  copy->options_->values_ = options_->values_;
  copy->rethrows_ = rethrows_;
  return copy;
}

/// Ipopt reports failures as statuses.
template <class Action>
ApplicationReturnStatus IpoptApplication::Guarded(Action action) {
  const auto fail = [this](ApplicationReturnStatus status, const char* reason) {
    journalist_->Printf(J_ERROR, J_MAIN, "slcl: %s\n", reason);
    return status;
  };
  try {
    return action();
  } catch (const slcl::Error& error) {
    return fail(Invalid_Option, error.what());
  } catch (const TNLP::INVALID_TNLP& error) {
    return fail(Invalid_Problem_Definition, error.Message().c_str());
  } catch (const IpoptException& error) {
    error.ReportException(*journalist_);
    return Unrecoverable_Exception;
  } catch (const std::bad_alloc&) {
    return fail(Insufficient_Memory, "out of memory");
  } catch (const std::exception& error) {
    if (rethrows_) throw;
    return fail(NonIpopt_Exception_Thrown, error.what());
  } catch (...) {
    if (rethrows_) throw;
    return fail(NonIpopt_Exception_Thrown, "a callback threw an exception");
  }
}

ApplicationReturnStatus IpoptApplication::Initialize(bool allow_clobber) {
  const auto named = options_->values_.find("option_file_name");
  return Initialize(named == options_->values_.end() ? "ipopt.opt" : named->second.text, allow_clobber);
}

ApplicationReturnStatus IpoptApplication::Initialize(const char* params_file, bool allow_clobber) {
  return Initialize(std::string(params_file), allow_clobber);
}

ApplicationReturnStatus IpoptApplication::Initialize(const std::string& params_file, bool allow_clobber) {
  if (access(params_file.c_str(), F_OK) != 0) return Solve_Succeeded;
  return Guarded([&] {
    return options_->Merge(slcl::Options().read_file(params_file), allow_clobber) ? Solve_Succeeded : Invalid_Option;
  });
}

ApplicationReturnStatus IpoptApplication::Initialize(std::istream& stream, bool allow_clobber) {
  return Guarded([&] {
    const std::string text(std::istreambuf_iterator<char>(stream), {});
    return options_->Merge(slcl::Options().read_text(text, "options"), allow_clobber) ? Solve_Succeeded
                                                                                      : Invalid_Option;
  });
}

ApplicationReturnStatus IpoptApplication::OptimizeTNLP(const SmartPtr<TNLP>& tnlp) {
  return IsNull(tnlp) ? Invalid_Problem_Definition : Guarded([&] { return Optimize(*tnlp, false); });
}

ApplicationReturnStatus IpoptApplication::ReOptimizeTNLP(const SmartPtr<TNLP>& tnlp) {
  return IsNull(tnlp) ? Invalid_Problem_Definition : Guarded([&] { return Optimize(*tnlp, true); });
}

ApplicationReturnStatus IpoptApplication::Optimize(TNLP& tnlp, bool is_again) {
  statistics_ = nullptr;
  slcl::ipopt::Translation translation = slcl::ipopt::translate(options_->All());
  slcl::ipopt::SolveLog log(JournalList::of(*journalist_), translation);
  if (translation.prints_options) {
    std::string list;
    options_->PrintUserOptions(list);
    journalist_->Printf(J_ERROR, J_MAIN, "Options set:\n%s\n", list.c_str());
  }
  if (!translation.unused.empty() && !std::exchange(has_given_notice_, true)) {
    journalist_->Printf(J_ERROR, J_MAIN, "Note: this is %s\n", slcl::ipopt::notice_of_unused(translation).c_str());
  }

  const Number cpu_start = CpuTime();
  slcl::ipopt::TnlpAdapter adapter(tnlp, translation);
  if (adapter.declaration().has_refused_hessian) {
    log.log().warning("eval_h returned false when asked for the structure, so second derivatives are approximated");
  }
  solver_->options() = std::move(translation.solver_options);
  solver_->log_to(&log.log());
  slcl::Result result;
  try {
    // Without a warm start resolve() would begin at the last result, and an Ipopt program expects its own start.
    result = is_again && translation.is_warm_start ? solver_->resolve(adapter) : solver_->solve(adapter);
  } catch (...) {
    adapter.finalize_after_exception();
    throw;
  }
  if (result.status != slcl::Status::out_of_memory) log.log().summary(result);
  if (result.status != slcl::Status::invalid_problem) {
    statistics_ = new SolveStatistics(result, adapter.declaration().objective_factor, CpuTime() - cpu_start);
  }
  return slcl::ipopt::application_status(result, translation);
}

bool IpoptApplication::OpenOutputFile(const std::string& file_name, EJournalLevel print_level) {
  std::FILE* file = std::fopen(file_name.c_str(), "we");
  return file != nullptr && std::fclose(file) == 0 && options_->SetStringValue("output_file", file_name) &&
         options_->SetIntegerValue("file_print_level", print_level);
}

SmartPtr<RegisteredOptions> IpoptApplication::RegOptions() { return new RegisteredOptions; }

bool IpoptApplication::RethrowNonIpoptException(bool rethrow) { return std::exchange(rethrows_, rethrow); }

void IpoptApplication::PrintCopyrightMessage() {
  journalist_->Printf(J_INSUPPRESSIBLE, J_MAIN,
                      "This program uses slcl " SLCL_VERSION " (MIT licence) in place of Ipopt.\n");
}

void IpoptApplication::Version(int& major, int& minor, int& release) {
  major = IPOPT_VERSION_MAJOR;
  minor = IPOPT_VERSION_MINOR;
  release = IPOPT_VERSION_RELEASE;
}

}  // namespace Ipopt

Ipopt::IpoptApplication* IpoptApplicationFactory() { return new Ipopt::IpoptApplication; }
