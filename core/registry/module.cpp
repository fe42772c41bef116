#include "registry/module.hpp"

#include <dlfcn.h>

#include <filesystem>

#define BOOST_DLL_USE_STD_FS
#include <boost/dll/runtime_symbol_info.hpp>
#include <boost/dll/shared_library.hpp>

namespace slcl {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view module_prefix = "slcl-";
constexpr const char* entry_point = "slcl_subsolver_v1";

const fs::path& library_path() {
  static const fs::path path = [] {
    std::error_code ignored;
    return fs::weakly_canonical(fs::absolute(boost::dll::this_line_location(ignored), ignored), ignored);
  }();
  return path;
}

// The loader may know the library by a relative path, which holds only until the program changes its directory.
[[maybe_unused]] const fs::path& path_at_load_time = library_path();

}  // namespace

std::string bundled_module_folder() {
  std::error_code ignored;
  const fs::path& library = library_path();
  const fs::path installed = library.parent_path() / "slcl-subsolvers";
  const fs::path in_build_tree = library.parent_path().parent_path() / "subsolvers";
  return !fs::exists(installed, ignored) && library.parent_path().filename() == "core" ? in_build_tree : installed;
}

std::vector<ModuleFile> modules_in(const std::string& folder) {
  std::vector<ModuleFile> modules;
  std::error_code ignored;
  for (const fs::directory_entry& file : fs::directory_iterator(folder, ignored)) {
    const std::string stem = file.path().stem();
    if (stem.starts_with(module_prefix) && file.path().extension() == ".so") {
      modules.push_back({.name = stem.substr(module_prefix.size()), .path = file.path()});
    }
  }
  return modules;
}

SubsolverFactory load_module(const std::string& path) {
  const std::string failure = "cannot load the subsolver module " + path + ": ";
  boost::dll::shared_library library;
  std::error_code error;
  library.load(path, static_cast<boost::dll::load_mode::type>(RTLD_NOW | RTLD_LOCAL | RTLD_NODELETE), error);
  if (error) {
    const char* reason = dlerror();  // NOLINT(concurrency-mt-unsafe): glibc keeps the message by thread.
    throw Error(failure + (reason != nullptr ? reason : error.message()));
  }
  if (!library.has(entry_point)) {
    throw Error(failure + "it has no entry point " + entry_point + ", so it is no module for this version of slcl");
  }
  SubsolverFactory factory;
  library.get<void(SubsolverFactory*)>(entry_point)(&factory);
  if (factory.name.empty() || !factory.create) throw Error(failure + "its factory lacks a name or a create function");
  return factory;
}

}  // namespace slcl
