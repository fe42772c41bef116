#include "imported_functions.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <utility>

// Last, as its macros take common words.
#define NO_STDIO1
#include <asl.h>
#undef exit
#undef filename
#undef getenv
#undef real
#undef strtod

namespace slcl::ampl {
namespace {

[[noreturn]] void fail_for_missing(const std::string& detail) {
  throw Error("the model needs an imported function that is missing (" + detail +
              "); name its library in the environment variable AMPLFUNC");
}

/// On an error the library jumps out of the call or, without a target, ends the process.
bool add_functions(ASL* asl) {
  Jmp_buf on_error;
  const bool has_failed = setjmp(on_error.jb) != 0;  // NOLINT(cert-err52-cpp)
  if (!has_failed) {
    err_jmp = err_jmp1 = &on_error;
    func_add(asl);
  }
  err_jmp = err_jmp1 = nullptr;
  return !has_failed;
}

/// Keeps what the library has to say about files that it cannot load.
std::shared_ptr<ASL> load_functions(std::string& complaints) {
  std::array<char, 512> buffer{};
  Stderr = fmemopen(buffer.data(), buffer.size() - 1, "w");
  if (Stderr == nullptr) throw std::bad_alloc();
  std::shared_ptr<ASL> library(ASL_alloc(ASL_read_fg), [](ASL* asl) { ASL_free(&asl); });
  const bool is_loaded = add_functions(library.get());
  std::fclose(std::exchange(Stderr, stderr));
  complaints = buffer.data();
  std::ranges::replace(complaints, '\n', ' ');
  complaints.erase(complaints.find_last_not_of(' ') + 1);
  if (!is_loaded) fail_for_missing(complaints);
  return library;
}

class ImportedFunction final : public ExternalFunction {
 public:
  ImportedFunction(std::shared_ptr<ASL> library, const func_info& function, ImportedFunctions::Arguments arguments)
      : library_(std::move(library)), function_(function), arguments_(std::move(arguments)) {
    for (const std::optional<std::string>& argument : arguments_) {
      const int numbers = static_cast<int>(places_.size() - strings_.size());
      if (argument) strings_.push_back(argument->c_str());
      places_.push_back(argument ? -static_cast<int>(strings_.size()) : numbers);
    }
  }

  double evaluate(const Request& request) override {
    numbers_.assign(request.arguments.begin(), request.arguments.end());  // The function may write to these two.
    is_ignored_.assign(request.is_constant.begin(), request.is_constant.end());
    TMInfo memory{};
    arglist list{};
    list.nin = list.n = static_cast<int>(places_.size());
    list.nr = static_cast<int>(numbers_.size());
    list.nsin = static_cast<int>(strings_.size());
    list.at = places_.data();
    list.ra = numbers_.data();
    list.sa = strings_.data();
    list.derivs = request.slopes.empty() ? nullptr : request.slopes.data();
    list.hes = request.curvatures.empty() ? nullptr : request.curvatures.data();
    list.dig = is_ignored_.data();
    list.funcinfo = function_.funcinfo;
    list.AE = library_->i.ae;
    list.TMI = &memory;
    const double value = function_.funcp(&list);

    // A message that begins with ' is about the first derivatives, and one with " about the second.
    const bool has_failed = list.Errmsg != nullptr;
    const char fault = has_failed ? list.Errmsg[0] : ' ';
    while (TMInfo* block = memory.u.prev) {  // What the function took from Tempmem().
      memory.u.prev = block->u.prev;
      std::free(block);
    }
    if (!has_failed) return value;
    std::ranges::fill(request.curvatures, std::nan(""));
    if (fault != '"') std::ranges::fill(request.slopes, std::nan(""));
    return fault == '"' || fault == '\'' ? value : std::nan("");
  }

 private:
  std::shared_ptr<ASL> library_;
  const func_info& function_;
  ImportedFunctions::Arguments arguments_;
  std::vector<int> places_;  ///< Of each argument: k for the k-th number, and -1 - k for the k-th string.
  std::vector<const char*> strings_;
  std::vector<double> numbers_;
  std::vector<char> is_ignored_;
};

}  // namespace

const std::shared_ptr<ExternalFunction>& ImportedFunctions::bind(const std::string& name, const Arguments& arguments) {
  std::shared_ptr<ExternalFunction>& bound = bound_[{name, arguments}];
  if (bound) return bound;
  if (!library_) library_ = load_functions(complaints_);
  const func_info* function = func_lookup(library_.get(), name.c_str(), 0);
  if (function == nullptr || function->funcp == nullptr) {
    fail_for_missing(complaints_.empty() ? name : name + ": " + complaints_);
  }
  const int wanted = function->nargs;  // If negative, -1 less the least count.
  if (wanted >= 0 ? std::ssize(arguments) != wanted : std::ssize(arguments) < -1 - wanted) {
    throw Error("the imported function " + name + " does not take " + std::to_string(arguments.size()) + " arguments");
  }
  return bound = std::make_shared<ImportedFunction>(library_, *function, arguments);
}

}  // namespace slcl::ampl
