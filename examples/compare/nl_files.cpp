// Compares the subsolvers on .nl files.
#include <cstdio>
#include <filesystem>

#include "command.hpp"
#include "nl_model.hpp"

namespace examples {
namespace {

int add_files(Comparison& comparison, const std::vector<std::string>& models) {
  if (models.empty()) throw slcl::Error("no model was given");
  int exit_code = 0;
  for (const std::string& path : models) {
    try {
      slcl::ampl::NlModel model(path);
      model.read();
      for (const std::string& warning : model.warnings())
        std::fprintf(stderr, "%s: %s\n", path.c_str(), warning.c_str());
      comparison.add(std::filesystem::path(model.stub()).filename(), model);
    } catch (const slcl::Error& error) {  // One bad file need not cost the others' results.
      std::fprintf(stderr, "compare: %s\n", error.what());
      exit_code = 2;
    }
  }
  return exit_code;
}

}  // namespace
}  // namespace examples

int main(int argc, char** argv) { return examples::run_comparison({argv + 1, argv + argc}, examples::add_files); }
