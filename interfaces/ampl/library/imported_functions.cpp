#include "imported_functions.hpp"

#include <algorithm>
#include <cstdlib>
#include <limits>

#include "slcl/options.hpp"
// Last, for its macros.
#include "asl.hpp"

namespace slcl::ampl {
namespace {

/// Frees what a function took from the library's Tempmem().
void release(TMInfo& memory) {
  while (TMInfo* block = memory.u.prev) {
    memory.u.prev = block->u.prev;
    std::free(block);
  }
}

}  // namespace

ImportedFunctions::ImportedFunctions() : library_(open_library()) {
  ASL* asl = library_.get();
  if (!guarded(asl, [&] { func_add(asl); })) fail_for_missing_function(library_complaints());
}

int ImportedFunctions::prepare_call(const std::string& name, const std::vector<Argument>& arguments) {
  Call call{func_lookup(library_.get(), name.c_str(), 0)};
  if (call.function == nullptr || call.function->funcp == nullptr) {
    const std::string complaints = library_complaints();
    fail_for_missing_function(complaints.empty() ? name : name + ": " + complaints);
  }
  const int wanted = call.function->nargs;  // If negative, -1 less the least count.
  if (wanted >= 0 ? std::ssize(arguments) != wanted : std::ssize(arguments) < -1 - wanted) {
    throw Error("the imported function " + name + " does not take " + std::to_string(arguments.size()) + " arguments");
  }
  int numbers = 0;
  for (const Argument& argument : arguments) {
    if (argument) call.strings.push_back(*argument);
    call.places.push_back(argument ? -static_cast<int>(call.strings.size()) : numbers++);
  }
  calls_.push_back(std::move(call));
  return static_cast<int>(calls_.size()) - 1;
}

double ImportedFunctions::call(int number, ConstVector numbers, Vector slopes, Vector curvatures) {
  Call& call = calls_[number];
  numbers_.assign(numbers.begin(), numbers.end());  // The function may write to them.
  strings_.clear();
  for (const std::string& text : call.strings) strings_.push_back(text.c_str());
  std::ranges::fill(slopes, 0.0);
  std::ranges::fill(curvatures, 0.0);

  TMInfo memory{};
  arglist list{};
  list.nin = list.n = static_cast<int>(call.places.size());
  list.nr = static_cast<int>(numbers.size());
  list.nsin = static_cast<int>(strings_.size());
  list.at = call.places.data();
  list.ra = numbers_.data();
  list.sa = strings_.data();
  list.derivs = slopes.empty() ? nullptr : slopes.data();
  list.hes = curvatures.empty() ? nullptr : curvatures.data();
  list.funcinfo = call.function->funcinfo;
  list.AE = library_->i.ae;
  list.TMI = &memory;
  const double value = call.function->funcp(&list);

  // A message that begins with ' is about the first derivatives, and one with " about the second.
  const char fault = list.Errmsg != nullptr ? list.Errmsg[0] : ' ';
  const bool has_failed = list.Errmsg != nullptr;
  release(memory);
  if (!has_failed) return value;
  std::ranges::fill(curvatures, std::nan(""));
  if (fault != '"') std::ranges::fill(slopes, std::nan(""));
  return fault == '"' || fault == '\'' ? value : std::nan("");
}

}  // namespace slcl::ampl
