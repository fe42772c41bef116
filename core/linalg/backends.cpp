#include "linalg/backends.hpp"

#include <dlfcn.h>

#include <filesystem>
#include <string>

#include "slcl/options.hpp"

namespace slcl {
namespace {

/// Empty if there is none. This code is linked into the subsolvers, the library and some programs of the build tree.
std::string path_of(std::string_view backend) {
  namespace fs = std::filesystem;
  Dl_info self{};
  std::error_code ignored;
  if (dladdr(reinterpret_cast<void*>(&path_of), &self) == 0 || !fs::path(self.dli_fname).has_parent_path()) return {};
  const fs::path folder = fs::weakly_canonical(self.dli_fname, ignored).parent_path();
  const bool is_in_build_tree =
      folder.filename() == "core" || folder.filename() == "examples" || folder.filename() == "tests";
  for (const fs::path& place :
       {folder / "slcl-subsolvers", is_in_build_tree ? folder.parent_path() / "subsolvers" : folder}) {
    const fs::path path = place / ("backend-" + std::string(backend) + ".so");
    if (fs::exists(path, ignored)) return path;
  }
  return {};
}

}  // namespace

void* find_symbol(std::string_view backend, const char* name, Loading loading) {
  const std::string path = path_of(backend);
  // Open MPI's own plugins expect its symbols to be global.
  const int flags = RTLD_NOW | RTLD_NODELETE | (backend == distributed_mumps_backend ? RTLD_GLOBAL : RTLD_LOCAL);
  void* module = path.empty() ? nullptr : dlopen(path.c_str(), flags | (loading == Loading::never ? RTLD_NOLOAD : 0));
  void* symbol = module != nullptr ? dlsym(module, name) : nullptr;
  if (symbol != nullptr || loading != Loading::required) return symbol;
  const char* reason = path.empty() ? nullptr : dlerror();  // NOLINT(concurrency-mt-unsafe): glibc keeps it by thread.
  throw Error("cannot load the module backend-" + std::string(backend) + ".so: " +
              (reason != nullptr ? reason : "this build of slcl has none; it is built where its library is found"));
}

}  // namespace slcl
