#include "nl_reader.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdio>

#include "nl_check.hpp"
#include "plain_file.hpp"
#include "slcl/options.hpp"
// Last, for its macros.
#include "asl.hpp"

namespace slcl::ampl {
namespace {

constexpr std::array extensions{".nl", ".NL", ".Nl", ".nL"};

/// Holds what the library would print on standard error.
class Complaints {
 public:
  static Complaints& capture() {
    static Complaints complaints;
    Stderr = complaints.stream_;
    std::rewind(Stderr);
    return complaints;
  }

  /// When its memory runs out the library ends the process, with its model still alive. This passes on its reason.
  ~Complaints() {
    if (cur_ASL != nullptr) std::fprintf(stderr, "slcl: %s\n", text().c_str());
  }

  std::string text() {
    std::fflush(stream_);
    std::string text(buffer_.data(), std::clamp<long>(std::ftell(stream_), 0, std::ssize(buffer_) - 1));
    std::ranges::replace_if(
        text, [](unsigned char byte) { return byte < ' '; }, ' ');
    return text.erase(text.find_last_not_of(' ') + 1);
  }

 private:
  std::array<char, 512> buffer_{};
  std::FILE* stream_ = fmemopen(buffer_.data(), buffer_.size(), "w");
};

/// The library recurses on expressions. The main thread's stack may grow as far as the limit allows at the time.
void make_room_on_stack(int depth, const std::string& path) {
  constexpr rlim_t bytes_a_level = 1000;
  const rlim_t needed = (1 << 20) + bytes_a_level * static_cast<rlim_t>(depth);
  rlimit limit{};
  if (getrlimit(RLIMIT_STACK, &limit) != 0 || limit.rlim_cur >= needed) return;
  limit.rlim_cur = needed;
  if (setrlimit(RLIMIT_STACK, &limit) == 0) return;
  throw Error(path + ": an expression is nested " + std::to_string(depth) +
              " deep; raise the stack limit (ulimit -s) to " + std::to_string(needed / 1024 + 1));
}

void declare_suffixes(ASL* asl) {
  const auto suffix = [](const char* name, int kind) {
    return SufDecl{const_cast<char*>(name), nullptr, kind | ASL_Sufkind_real, 0};
  };
  std::array suffixes{suffix("ipopt_zL_in", ASL_Sufkind_var), suffix("ipopt_zU_in", ASL_Sufkind_var),
                      suffix("scaling_factor", ASL_Sufkind_var), suffix("scaling_factor", ASL_Sufkind_con),
                      suffix("scaling_factor", ASL_Sufkind_obj)};
  suf_declare(suffixes.data(), suffixes.size());
}

std::string find_file(const std::string& name) {
  if (has_nl_extension(name)) return name;
  for (const char* extension : extensions) {
    if (access((name + extension).c_str(), F_OK) == 0) return name + extension;
  }
  if (access(name.c_str(), F_OK) != 0) return name + ".nl";
  throw Error(name + " is not named as a model: slcl reads files whose names end in .nl");
}

}  // namespace

void AslDeleter::operator()(ASL* asl) const { ASL_free(&asl); }

bool has_nl_extension(std::string_view path) {
  return std::ranges::any_of(extensions, [&](const char* extension) { return path.ends_with(extension); });
}

std::string stub_of(const std::string& path) { return has_nl_extension(path) ? path.substr(0, path.size() - 3) : path; }

NlFile read_nl_file(const std::string& name) {
  const std::string path = find_file(name);
  const PlainFile plain(path);
  const std::string stub = stub_of(plain.path());
  NlExpressions expressions = check_nl_file(path, plain.path());
  make_room_on_stack(expressions.depth, path);

  Complaints& complaints = Complaints::capture();
  AslPointer model(ASL_alloc(ASL_read_pfgh));
  ASL* asl = model.get();
  declare_suffixes(asl);
  want_xpi0 = 3;  // Both the primal and the dual start.
  return_nofile = 1;
  int failure = ASL_readerr_corrupt;
  guarded(asl, [&] {
    std::FILE* file = jac0dim(stub.c_str(), static_cast<ftnlen>(stub.size()));
    if (file != nullptr) failure = pfgh_read(file, ASL_findgroups | ASL_return_read_err | ASL_sep_U_arrays);
  });
  if (failure == ASL_readerr_unavail) {
    throw Error(path + " needs an imported function that is missing (" + complaints.text() +
                "); name its library in the environment variable AMPLFUNC");
  }
  if (failure != ASL_readerr_none) throw Error("cannot read " + path + ": " + complaints.text());
  return {std::move(model), std::move(expressions)};
}

}  // namespace slcl::ampl
