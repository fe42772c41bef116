#include "registry/lookup.hpp"

// A static build gives each module's entry point a name of its own, and lists them here as ENTRY(a) ENTRY(b).
#ifndef SLCL_LINKED_ENTRIES
#define SLCL_LINKED_ENTRIES
#endif

#define ENTRY(name) extern "C" void name(slcl::SubsolverFactory*);
SLCL_LINKED_ENTRIES
#undef ENTRY

namespace slcl {

std::vector<SubsolverFactory> linked_subsolvers() {
  std::vector<SubsolverFactory> factories;
#define ENTRY(name) name(&factories.emplace_back());
  SLCL_LINKED_ENTRIES
#undef ENTRY
  return factories;
}

}  // namespace slcl
