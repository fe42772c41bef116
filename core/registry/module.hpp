// Subsolver modules on disk. The module of the subsolver NAME is the file slcl-NAME.so.
#pragma once

#include <string>
#include <vector>

#include "slcl/registry.hpp"

namespace slcl {

struct ModuleFile {
  std::string name;
  std::string path;
};

/// The folder of the modules that came with this library, wherever it has been moved to.
std::string bundled_module_folder();

/// Empty if there is no such folder.
std::vector<ModuleFile> modules_in(const std::string& folder);

/// The module stays loaded for good. Throws Error with the path and the reason.
SubsolverFactory load_module(const std::string& path);

}  // namespace slcl
