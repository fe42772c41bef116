#include "linalg/factorization.hpp"

#include <algorithm>

#include "linalg/backends.hpp"

namespace slcl {
namespace {

/// Once the module for MPI is loaded, its symbols would take the place of the other's.
MumpsEntry& mumps() {
  auto* distributed = find_loaded_entry<MumpsEntry>(distributed_mumps_backend, "slcl_mumps_v1");
  return distributed != nullptr ? *distributed : load_entry<MumpsEntry>(mumps_backend, "slcl_mumps_v1");
}

}  // namespace

FactorizationSettings FactorizationSettings::read(const Traits& traits, const Options& options) {
  FactorizationSettings settings{.threads = traits.threads};
  if (options.find("factorization") != nullptr) {
    const std::vector<OptionSpec> specs = core_options();
    const bool wants_mumps = options.text(*std::ranges::find(specs, "factorization", &OptionSpec::name)) == "mumps";
    settings.method = wants_mumps ? FactorizationMethod::mumps : FactorizationMethod::builtin;
  }
  if (const Options::Entry* folder = options.find("kkt_folder")) settings.folder = folder->value;
  return settings;
}

std::unique_ptr<Factorization> make_mumps(const CompressedRows& pattern) {
  return std::unique_ptr<Factorization>(mumps()(pattern));
}

int load_mumps() {
  mumps();
  auto* count = find_loaded_entry<RanksEntry>(distributed_mumps_backend, "slcl_ranks_v1");
  return count != nullptr ? count() : 1;
}

}  // namespace slcl
