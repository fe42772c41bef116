#include "session.hpp"

#include <algorithm>
#include <array>
#include <cstdio>

#include "slcl/options.hpp"
// Last, for its macros.
#include "asl.hpp"

namespace slcl::ampl {
namespace {

/// Holds what the library would print on standard error.
class Complaints {
 public:
  static Complaints& instance() {
    static Complaints complaints;
    return complaints;
  }

  void capture() {
    Stderr = stream_;
    std::rewind(Stderr);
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

}  // namespace

void AslDeleter::operator()(ASL* asl) const { ASL_free(&asl); }

AslPointer open_library() {
  Complaints::instance().capture();
  return AslPointer(ASL_alloc(ASL_read_pfgh));
}

std::string library_complaints() { return Complaints::instance().text(); }

void fail_for_missing_function(const std::string& detail) {
  throw Error("the model needs an imported function that is missing (" + detail +
              "); name its library in the environment variable AMPLFUNC");
}

}  // namespace slcl::ampl
