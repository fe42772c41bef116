// Prints every option's declaration, and the value that an options file gives it. It uses only the first release's API.
#include <cstdio>
#include <slcl/registry.hpp>

int main(int /*argc*/, char** argv) {
  slcl::Options options;
  options.read_file(argv[1]).validate();
  std::vector<slcl::OptionSpec> specs = slcl::core_options();
  for (const slcl::SubsolverFactory& factory : slcl::available_subsolvers()) {
    specs.insert(specs.end(), factory.options.begin(), factory.options.end());
  }
  using Type = slcl::OptionSpec::Type;
  for (const slcl::OptionSpec& spec : specs) {
    std::printf("%s default=%s from=%g to=%g read=", spec.name.c_str(), spec.default_value.c_str(), spec.lower,
                spec.upper);
    switch (spec.type) {
      case Type::real: std::printf("%.17g\n", options.real(spec)); break;
      case Type::integer: std::printf("%ld\n", options.integer(spec)); break;
      case Type::boolean: std::puts(options.boolean(spec) ? "yes" : "no"); break;
      case Type::choice:
      case Type::text: std::puts(options.text(spec).c_str()); break;
    }
    for (const std::string& choice : spec.choices) std::printf("%s takes %s\n", spec.name.c_str(), choice.c_str());
  }
}
