// Compiles a kernel once for each instruction set, and picks among them at run time.
#pragma once

#if defined(__x86_64__)
#define SLCL_TARGET(name) __attribute__((target(name), flatten))
#else
#define SLCL_TARGET(name)
#endif

namespace slcl {

enum class InstructionSet { portable, avx2, avx512 };

/// A vector of `Size` numbers.
template <int Size>
struct Lanes {
  using Type __attribute__((vector_size(8 * Size))) = double;
};

inline InstructionSet widest_instruction_set() {
#if defined(__x86_64__)
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma")) return InstructionSet::portable;
  return __builtin_cpu_supports("avx512f") ? InstructionSet::avx512 : InstructionSet::avx2;
#else
  return InstructionSet::portable;
#endif
}

template <auto Kernel, class... Arguments>
SLCL_TARGET("avx2,fma")
auto run_avx2(Arguments... arguments) {
  return Kernel(arguments...);
}

template <auto Kernel, class... Arguments>
SLCL_TARGET("avx512f,avx2,fma")
auto run_avx512(Arguments... arguments) {
  return Kernel(arguments...);
}

template <InstructionSet Set, auto Kernel, class... Arguments>
auto run_on(Arguments... arguments) {
  if constexpr (Set == InstructionSet::avx512) return run_avx512<Kernel>(arguments...);
  if constexpr (Set == InstructionSet::avx2) return run_avx2<Kernel>(arguments...);
  if constexpr (Set == InstructionSet::portable) return Kernel(arguments...);
}

/// For short or memory-bound kernels, which AVX-512 does not speed up.
template <auto Kernel, class... Arguments>
auto run_wide(Arguments... arguments) {
  return widest_instruction_set() == InstructionSet::portable ? Kernel(arguments...) : run_avx2<Kernel>(arguments...);
}

}  // namespace slcl
