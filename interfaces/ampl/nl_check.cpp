#include "nl_check.hpp"

#include <algorithm>
#include <vector>

#include "nl_header.hpp"
#include "nl_tokens.hpp"

namespace slcl::ampl {
namespace {

using std::to_string;
using Node = NlExpressions::Node;

/// By opcode, the number of operands: n for a counted list, p for a piecewise-linear term, and a dot for what is
/// unassigned, serves only logical constraints, or rounds (which crashes the library). See D. M. Gay, "Writing .nl
/// Files".
constexpr std::string_view operands =
    "2222222..."
    ".nn1111..."
    "22222...22"
    "2...13.111"
    "1111111121"
    "1111n....."
    "....p3";

/// A numbered family of segments, each of which must appear once.
struct Family {
  std::string name;
  std::vector<bool> is_seen;
};

struct OpenOperator {
  long operands = 0;  ///< Still to come.
  bool is_call = false;
};

class Checker {
 public:
  Checker(const std::string& path, const std::string& source)
      : tokens_(path, source), header_(read_nl_header(tokens_)) {}

  NlExpressions check() {
    expressions_.functions.assign(header_.rows + 1, -1);
    expressions_.definitions.resize(header_.defined_variables);
    while (tokens_.try_record()) check_segment(tokens_.key());
    for (const Family* family : {&bodies_, &objectives_, &definitions_, &functions_}) {
      const auto missing = std::find(family->is_seen.begin(), family->is_seen.end(), false);
      if (missing == family->is_seen.end()) continue;
      tokens_.fail_truncated(family->name + " " + to_string(missing - family->is_seen.begin()) + " is missing");
    }
    if (!has_variable_bounds_ || (header_.rows > 0 && !has_row_bounds_)) tokens_.fail_truncated("bounds are missing");
    if (jacobian_entries_ < header_.jacobian_entries) tokens_.fail_truncated("Jacobian entries are missing");
    if (gradient_entries_ < header_.gradient_entries) tokens_.fail_truncated("gradient entries are missing");
    return std::move(expressions_);
  }

 private:
  void check_segment(char key) {
    switch (key) {
      case 'F': return check_function();
      case 'S': return check_suffix();
      case 'V': return check_definition();
      case 'C': return check_row();
      case 'O': return check_objective();
      case 'd': return check_pairs(index(header_.rows + 1, "count"), header_.rows);
      case 'x': return check_pairs(index(header_.variables + 1, "count"), header_.variables);
      case 'r': return check_bounds(header_.rows, has_row_bounds_);
      case 'b': return check_bounds(header_.variables, has_variable_bounds_);
      case 'k': return check_column_counts();
      case 'J':
        if (!has_column_counts_) tokens_.fail("the Jacobian comes before its column counts");
        return check_linear_part(claim(jacobian_rows_), jacobian_entries_, header_.jacobian_entries);
      case 'G': return check_linear_part(header_.rows + claim(gradients_), gradient_entries_, header_.gradient_entries);
      case 'L': tokens_.fail("the model has logical constraints, which slcl does not solve");
      case ' ':
      case '\t':
      case '\r':
      case '\n': tokens_.fail("a .nl file may have no indented line, and no empty one before its end");
      default: tokens_.fail("no segment of a .nl file begins like this");
    }
  }

  long index(long limit, const char* what) {
    const long value = tokens_.integer();
    if (value < 0 || value >= limit) tokens_.fail(std::string(what) + " " + to_string(value) + " is out of range");
    return value;
  }

  long claim(Family& family, long first = 0) {
    const long k = index(first + std::ssize(family.is_seen), family.name.c_str()) - first;
    if (k < 0 || family.is_seen[k]) tokens_.fail(family.name + " " + to_string(k + first) + " appears twice");
    family.is_seen[k] = true;
    return k;
  }

  void check_pairs(long count, long index_limit, bool are_real = true) {
    for (long k = 0; k < count; ++k) {
      tokens_.record();
      index(index_limit, "index");
      are_real ? static_cast<void>(tokens_.real()) : static_cast<void>(tokens_.integer());
    }
  }

  [[nodiscard]] int next_node() const { return static_cast<int>(expressions_.nodes.size()); }

  void add_node(int opcode, long count, double value = 0.0) {
    expressions_.nodes.push_back({opcode, static_cast<int>(count), value});
  }

  void check_row() {
    const long row = claim(bodies_);
    expressions_.functions[row] = next_node();
    if (check_expression() > 0 && row >= header_.nonlinear_rows) {
      tokens_.fail("constraint " + to_string(row) + " has an expression, but the header says that it is linear");
    }
  }

  void check_objective() {
    if (claim(objectives_) == 0) expressions_.functions.back() = next_node();
    index(2, "objective sense");
    check_expression();
  }

  void check_function() {
    claim(functions_);
    index(2, "function type");
    tokens_.integer();
    tokens_.skip_name();
  }

  void check_suffix() {
    const long kind = index(16, "suffix kind");
    const long size = std::array{header_.variables, header_.rows, header_.objectives, 1L}[kind % 4];
    const long count = index(size + 1, "count");
    tokens_.skip_name();
    check_pairs(count, size, (kind & 4) != 0);
  }

  void check_definition() {
    const long k = claim(definitions_, header_.variables);
    const long terms = index(tokens_.file_size(), "count");
    tokens_.integer();  // Who uses it.
    expressions_.definitions[k] = next_node();
    add_node(NlExpressions::sum_list, terms + 1);
    int depth = 0;
    for (long term = 0; term < terms; ++term) {
      tokens_.record();
      add_node(NlExpressions::times, 2);
      depth = std::max(depth, depth_of_variable(header_.variables));
      add_node(Node::number, 0, tokens_.real());
    }
    definition_depth_[k] = 1 + std::max(depth, check_expression());
  }

  void check_bounds(long count, bool& is_seen) {
    if (is_seen) tokens_.fail("these bounds appear twice");
    is_seen = true;
    for (long k = 0; k < count; ++k) {
      const char kind = tokens_.keyed_record();
      if (kind == '5') tokens_.fail("the model has complementarity constraints, which slcl does not read");
      if (kind < '0' || kind > '4') tokens_.fail("a bound was expected");
      if (kind != '3') tokens_.real();
      if (kind == '0') tokens_.real();
    }
  }

  void check_column_counts() {
    if (has_column_counts_ || tokens_.integer() != header_.variables - 1) tokens_.fail("the column counts are wrong");
    has_column_counts_ = true;
    for (long j = 1; j < header_.variables; ++j) {
      tokens_.record();
      index(header_.jacobian_entries + 1, "column count");
    }
  }

  void check_linear_part(long function, long& entries, long declared) {
    const long count = index(header_.variables + 1, "count");
    entries += count;
    if (entries > declared) tokens_.fail("there are more entries than the header declares");
    for (long k = 0; k < count; ++k) {
      tokens_.record();
      const int variable = static_cast<int>(index(header_.variables, "index"));
      const double coefficient = tokens_.real();
      if (function > header_.rows || coefficient == 0.0) continue;
      expressions_.linear_terms.push_back({static_cast<int>(function), variable, coefficient});
    }
  }

  /// Reads the number of a variable, which must be below the limit or else already defined.
  int depth_of_variable(long limit) {
    const long variable = index(header_.variables + header_.defined_variables, "variable");
    const int depth = variable < header_.variables ? 0 : definition_depth_[variable - header_.variables];
    if (variable >= limit && depth == 0) {
      tokens_.fail("variable " + to_string(variable) + " is neither defined above nor counted as nonlinear");
    }
    add_node(Node::variable, variable);
    return depth;
  }

  long count_operands(long opcode) {
    const char kind = opcode >= 0 && opcode < std::ssize(operands) ? operands[opcode] : '.';
    if (kind == '.')
      tokens_.fail("operator " + to_string(opcode) + " is logical, rounding or unknown; slcl needs smooth functions");
    if (kind != 'n' && kind != 'p') return kind - '0';
    tokens_.record();
    const long count = index(tokens_.file_size(), "count");
    if (count == 0) tokens_.fail("an operator has no operands");
    return kind == 'p' ? 2 * count : count;
  }

  /// Returns the depth, which is 0 for a constant. There is no recursion, as the depth is what is in question.
  int check_expression() {
    int depth = 0;
    for (pending_.assign(1, {1}); !pending_.empty();) {
      if (pending_.back().operands-- == 0) {
        pending_.pop_back();
        continue;
      }
      const int level = static_cast<int>(pending_.size());
      switch (tokens_.keyed_record()) {
        case 'n': add_node(Node::number, 0, tokens_.real()); break;
        case 's': add_node(Node::number, 0, static_cast<double>(tokens_.short_integer())); break;
        case 'l': add_node(Node::number, 0, static_cast<double>(tokens_.integer())); break;
        case 'h':
          if (!pending_.back().is_call) tokens_.fail("a string is not the argument of a function");
          tokens_.skip_string();
          add_node(Node::other, 0);
          break;
        case 'v': depth = std::max(depth, level + depth_of_variable(header_.nonlinear_variables)); break;
        case 'o': {
          const long opcode = tokens_.integer();
          pending_.push_back({count_operands(opcode)});
          add_node(static_cast<int>(opcode), pending_.back().operands);
          break;
        }
        case 'f':
          if (!functions_.is_seen[index(header_.functions, "function")]) tokens_.fail("a function is not declared");
          pending_.push_back({index(tokens_.file_size(), "count"), true});
          add_node(NlExpressions::call, pending_.back().operands);
          break;
        default: tokens_.fail("an expression was expected");
      }
      expressions_.depth = std::max({expressions_.depth, depth, level});
      if (expressions_.depth > deepest_expression) {
        tokens_.fail("an expression is nested deeper than the limit of " + to_string(deepest_expression));
      }
    }
    return depth;
  }

  NlTokens tokens_;
  NlHeader header_;
  Family bodies_{"constraint", std::vector<bool>(header_.rows)};
  Family objectives_{"objective", std::vector<bool>(header_.objectives)};
  Family definitions_{"defined variable", std::vector<bool>(header_.defined_variables)};
  Family functions_{"imported function", std::vector<bool>(header_.functions)};
  Family jacobian_rows_{"Jacobian row", std::vector<bool>(header_.rows)};
  Family gradients_{"gradient", std::vector<bool>(header_.objectives)};
  std::vector<int> definition_depth_ = std::vector<int>(header_.defined_variables);
  std::vector<OpenOperator> pending_;
  bool has_row_bounds_ = false;
  bool has_variable_bounds_ = false;
  bool has_column_counts_ = false;
  long jacobian_entries_ = 0;
  long gradient_entries_ = 0;
  NlExpressions expressions_;
};

}  // namespace

NlExpressions check_nl_file(const std::string& path, const std::string& source) {
  return Checker(path, source).check();
}

}  // namespace slcl::ampl
