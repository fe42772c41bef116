// Reads a .nl file, and trusts nothing in it.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "nl_tokens.hpp"
#include "slcl/formula.hpp"
#include "slcl/nlp.hpp"

namespace slcl::ampl {

/// All that a model declares beside its functions. The signs are those of Result.
struct Declarations {
  struct Variable {
    double lower = -infinity;
    double upper = infinity;
    double start = 0.0;
    double z_lower = 0.0;
    double z_upper = 0.0;
    double scale = 1.0;
  };

  struct Row {
    double lower = -infinity;
    double upper = infinity;
    double lambda = 0.0;
    double scale = 1.0;
    int complement = -1;  ///< The variable that it is complementary to, if any.
  };

  /// The factor that makes the objective one to minimize.
  [[nodiscard]] double sign() const { return sense == Sense::maximize ? -1.0 : 1.0; }

  /// To a modeller, who computes bounds from data, crossed ones are a proof of infeasibility.
  [[nodiscard]] bool has_crossed_bounds() const {
    const auto is_crossed = [](const auto& item) { return item.lower > item.upper; };
    return std::ranges::any_of(variables, is_crossed) || std::ranges::any_of(rows, is_crossed);
  }

  Sense sense = Sense::minimize;
  std::vector<Variable> variables;
  std::vector<Row> rows;
  bool has_scaling = false;
  double objective_scale = 1.0;
};

/// The first ten lines of a .nl file.
struct NlHeader {
  std::vector<long> options;  ///< For the .sol file to echo, like the tolerance.
  std::optional<double> bound_tolerance;
  long variables = 0;
  long rows = 0;
  long objectives = 0;
  long nonlinear_rows = 0;
  long nonlinear_objectives = 0;
  long nonlinear_variables = 0;
  long functions = 0;
  long jacobian_entries = 0;
  long gradient_entries = 0;
  long defined_variables = 0;
  long integer_variables = 0;
  bool wants_suffixes = false;  ///< And the result code, in the .sol file.
};

/// Leaves the tokens at the first segment. Throws Error if the counts are implausible or the model unsupported.
NlHeader read_nl_header(NlTokens& tokens);

struct Suffix {
  enum class Target { variable, row, objective, problem };

  std::string name;
  Target target;
  std::vector<std::pair<int, double>> values;
};

/// The segments of a .nl file. The declarations lack what the suffixes add.
struct NlFile {
  Declarations declared;
  std::vector<Formula> variables;
  std::vector<Formula> functions;  ///< The rows, and then the first objective.
  std::vector<Suffix> suffixes;
};

/// Reads what follows the header, and adds the variables to the NLP. Throws Error, with the cause and the place, unless
/// the file is a whole .nl model of a kind that slcl solves.
NlFile parse_segments(NlTokens& tokens, const NlHeader& header, FormulaNlp& nlp);

}  // namespace slcl::ampl
