#include "nl_model.hpp"

#include <sys/resource.h>

#include <algorithm>
#include <fstream>

#include "compiled/compiled_model.hpp"
#include "graph/graph_evaluator.hpp"
#include "graph/translation.hpp"
#include "library/library_evaluator.hpp"
#include "nl_parser.hpp"
#include "nl_paths.hpp"
#include "plain_file.hpp"
#include "slcl/options.hpp"

namespace slcl::ampl {
namespace {

/// The library and the compiler recurse on expressions. The main thread's stack may grow as far as the limit allows at
/// the time.
void make_room_on_stack(int depth, const std::string& path) {
  constexpr rlim_t bytes_a_level = 1000;
  const rlim_t needed = (1 << 20) + bytes_a_level * static_cast<rlim_t>(depth);
  rlimit limit{};
  if (getrlimit(RLIMIT_STACK, &limit) != 0 || limit.rlim_cur >= needed) return;
  limit.rlim_cur = needed;
  if (setrlimit(RLIMIT_STACK, &limit) == 0) return;
  throw Error(path + ": an expression is nested " + std::to_string(depth) +
              " deep; raise the stack limit (ulimit -s) to " + std::to_string(needed / 1024 + 1));
}

std::string name_from(std::optional<std::vector<std::string>>& names, const std::string& path, char letter, int index) {
  if (!names) {
    names.emplace();
    std::ifstream file(path);
    for (std::string line; std::getline(file, line);) {
      if (line.starts_with("\xEF\xBB\xBF")) line.erase(0, 3);
      if (line.ends_with('\r')) line.pop_back();
      names->push_back(line);
    }
  }
  const bool is_named = index < std::ssize(*names) && !(*names)[index].empty();
  return is_named ? (*names)[index] : letter + ('[' + std::to_string(index) + ']');
}

std::vector<std::string> warnings_about(const NlFile& file) {
  using std::to_string;
  std::vector<std::string> warnings;
  if (const long integers = file.header.integer_variables; integers > 0) {
    warnings.push_back("the model has " + to_string(integers) + " integer variable(s), relaxed to continuous");
  }
  if (const long objectives = file.header.objectives; objectives > 1) {
    warnings.push_back("the model has " + to_string(objectives) + " objectives; the first is used");
  }
  for (const std::string& name : unused_suffixes(file.suffixes)) {
    warnings.push_back("the suffix " + name + " means nothing to slcl, and is ignored");
  }
  return warnings;
}

std::unique_ptr<Evaluator> compile(const NlFile& file, bool with_hessian) {
  const int variables = static_cast<int>(file.header.variables);
  std::optional<Terms> terms = split_into_terms(file.expressions, variables);
  return terms ? CompiledModel::compile(std::move(*terms), variables, file.jacobian, with_hessian) : nullptr;
}

}  // namespace

NlModel::NlModel(const std::string& name, bool with_hessian, bool may_compile) : stub_(stub_of(name)) {
  const std::string path = find_nl_file(name);
  const PlainFile plain(path);
  NlFile file = parse_nl_file(path, plain.path());
  make_room_on_stack(file.expressions.depth, path);
  header_ = file.header;
  warnings_ = warnings_about(file);
  declared_ = std::move(file.declared);
  apply_suffixes(file.suffixes, declared_);
  sets_ = ordered_sets(file.suffixes, declared_.variable_count());
  complementarities_ = file.complementarities;
  has_hessian_ = with_hessian;

  if (may_compile) evaluator_ = compile(file, with_hessian);
  const bool needs_graph_evaluator = !evaluator_ && !suits_library(file);
  if (needs_graph_evaluator || has_choices() || may_have_kinks(file.expressions)) {
    functions_ = translate(file.expressions, declared_.variable_count());
  }
  if (needs_graph_evaluator) {
    evaluator_ = std::make_unique<GraphEvaluator>(functions_, with_hessian);
  } else if (!evaluator_) {
    evaluator_ = read_with_library(path, stub_of(plain.path()), with_hessian);
  }
}

bool NlModel::has_choices() const {
  return !complementarities_.empty() || std::ranges::any_of(sets_, &OrderedSet::has_segments);
}

bool NlModel::intermediate_callback(const Iteration& iteration) {
  if (observer_) observer_(iteration);
  return true;
}

std::string NlModel::get_variable_name(int index) { return name_from(variable_names_, stub_ + ".col", 'x', index); }

std::string NlModel::get_constraint_name(int index) { return name_from(row_names_, stub_ + ".row", 'g', index); }

}  // namespace slcl::ampl
