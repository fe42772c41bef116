// The AMPL Solver Library. Its macros take common words, so include this last, and in no header.
#pragma once

#define NO_STDIO1
#include <asl_pfgh.h>

#undef exit
#undef filename
#undef getenv
#undef real
#undef strtod

namespace slcl::ampl {

/// Runs a call into the library and says whether it returned: on an error the library jumps out of it or, without
/// these targets, ends the process. The call must own nothing that needs destroying.
template <class Call>
bool guarded(ASL* asl, Call call) {
  Jmp_buf on_error;
  if (setjmp(on_error.jb) != 0) {
    err_jmp = err_jmp1 = nullptr;
    return false;
  }
  err_jmp = err_jmp1 = &on_error;
  call();
  err_jmp = err_jmp1 = nullptr;
  return true;
}

}  // namespace slcl::ampl
