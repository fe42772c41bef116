#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <vector>

#include "imported_functions.hpp"
#include "nl_file.hpp"
#include "nl_operators.hpp"
#include "nl_tokens.hpp"

namespace slcl::ampl {
namespace {

constexpr std::size_t deepest_expression = 100'000;  // No modelling language nests deeper; a damaged file may.
constexpr long piecewise_linear_code = 64;

/// Turns the expressions of a .nl file into formulas. Throws Error, with the cause and the place.
class ExpressionParser {
 public:
  /// Keeps references to all three.
  ExpressionParser(NlTokens& tokens, const NlHeader& header, const std::vector<Formula>& variables)
      : tokens_(tokens),
        header_(header),
        variables_(variables),
        definitions_(header.defined_variables),
        function_names_(header.functions) {}

  void declare_function(int function, std::string name) { function_names_[function] = std::move(name); }

  // There is no recursion, as expressions can be deep.
  Formula read_expression() {
    stack_.clear();
    do {
      if (open_.size() >= deepest_expression) {
        tokens_.fail("an expression is nested deeper than the limit of " + std::to_string(deepest_expression));
      }
      read_node();
      while (!open_.empty() && open_.back().missing == 0) take(close());
    } while (!open_.empty());
    return stack_.back();
  }

  /// Reads a defined variable's segment, from just after its number.
  void read_definition(int definition) {
    const int count = tokens_.index(tokens_.file_size(), "count");
    tokens_.integer();  // Who uses it.
    std::vector<Formula> terms;
    for (int term = 0; term < count; ++term) {
      tokens_.record();
      const Formula& variable = read_variable(header_.variables);
      terms.push_back(tokens_.real() * variable);
    }
    terms.push_back(read_expression());
    definitions_[definition] = sum(terms);
  }

 private:
  /// An operation whose operands are being read.
  struct Open {
    enum class Kind { plain, piecewise_linear, call };

    Kind kind;
    int missing;
    std::size_t first_operand;
    NlOperator plain{};
    int function = 0;
  };

  void read_node() {
    switch (const char key = tokens_.keyed_record()) {
      case 'v': return take(read_variable(header_.nonlinear_variables));
      case 'o': return read_operator();
      case 'n':
      case 's':
      case 'l': return take(read_number(key));
      case 'h':
        if (open_.empty() || open_.back().kind != Open::Kind::call) {
          tokens_.fail("a string is not the argument of a function");
        }
        --open_.back().missing;
        return arguments_.back().push_back(tokens_.string());
      case 'f': {
        const int function = tokens_.index(header_.functions, "function");
        if (function_names_[function].empty()) tokens_.fail("a function is not declared");
        open(Open::Kind::call, tokens_.index(tokens_.file_size(), "count"));
        open_.back().function = function;
        return arguments_.push_back({});
      }
      default: tokens_.fail("an expression was expected");
    }
  }

  void read_operator() {
    const long code = tokens_.integer();
    const NlOperator plain = nl_operator(code);
    if (plain.apply == nullptr && code != piecewise_linear_code) tokens_.fail(refusal_of(code));
    int count = plain.operands;
    if (count <= 0) {
      tokens_.record();
      count = tokens_.index(tokens_.file_size(), "count");
      if (count == 0) tokens_.fail("an operator has no operands");
    }
    open(plain.apply != nullptr ? Open::Kind::plain : Open::Kind::piecewise_linear, plain.apply != nullptr ? count : 1);
    open_.back().plain = plain;
    if (plain.apply != nullptr) return;
    pieces_.emplace_back();
    for (int k = 0; k < 2 * count - 1; ++k) pieces_.back()[k % 2].push_back(read_number(tokens_.keyed_record()));
  }

  void open(Open::Kind kind, int operands) { open_.push_back({kind, operands, stack_.size()}); }

  void take(const Formula& operand) {
    stack_.push_back(operand);
    if (open_.empty()) return;
    --open_.back().missing;
    if (open_.back().kind == Open::Kind::call) arguments_.back().emplace_back();
  }

  Formula close() {
    const auto [kind, missing, first_operand, plain, function] = open_.back();
    open_.pop_back();
    operands_.assign(stack_.begin() + static_cast<long>(first_operand), stack_.end());
    stack_.resize(first_operand);
    if (kind == Open::Kind::plain) return plain.apply(operands_);
    const bool is_call = kind == Open::Kind::call;
    const Formula formula = is_call ? call(imported_.bind(function_names_[function], arguments_.back()), operands_)
                                    : piecewise_linear(operands_[0], pieces_.back()[1], pieces_.back()[0]);
    is_call ? arguments_.pop_back() : pieces_.pop_back();
    return formula;
  }

  double read_number(char key) {
    if (key == 'n') return tokens_.real();
    if (key != 's' && key != 'l') tokens_.fail("a slope or breakpoint of a piecewise-linear term is not a number");
    return static_cast<double>(key == 's' ? tokens_.short_integer() : tokens_.integer());
  }

  // The variable must be below the limit or else already defined.
  const Formula& read_variable(long limit) {
    const int variable = tokens_.index(header_.variables + header_.defined_variables, "variable");
    if (variable < limit) return variables_[variable];
    if (variable >= header_.variables) {
      if (const std::optional<Formula>& defined = definitions_[variable - header_.variables]) return *defined;
    }
    tokens_.fail("variable " + std::to_string(variable) + " is neither defined above nor counted as nonlinear");
  }

  NlTokens& tokens_;
  const NlHeader& header_;
  const std::vector<Formula>& variables_;
  std::vector<std::optional<Formula>> definitions_;
  std::vector<std::string> function_names_;
  ImportedFunctions imported_;

  std::vector<Open> open_;
  std::vector<Formula> stack_;
  std::vector<Formula> operands_;
  std::vector<ImportedFunctions::Arguments> arguments_;     ///< Of each open call.
  std::vector<std::array<std::vector<double>, 2>> pieces_;  ///< Of each open piecewise term: slopes and breakpoints.
};

using std::to_string;

/// A numbered family of segments, each of which must appear once.
struct Family {
  std::string name;
  std::vector<bool> is_seen;
};

class Parser {
 public:
  Parser(NlTokens& tokens, const NlHeader& header, FormulaNlp& nlp) : tokens_(tokens), header_(header) {
    declared_.variables.resize(header_.variables);
    declared_.rows.resize(header_.rows);
    file_.variables = nlp.add_variables(static_cast<int>(header.variables), {});
    file_.functions.resize(header.rows + 1);
  }

  NlFile parse() {
    while (tokens_.try_record()) read_segment(tokens_.key());
    check_completeness();
    for (Declarations::Row& row : declared_.rows) row.lambda *= -declared_.sign();
    return std::move(file_);
  }

 private:
  void check_completeness() const {
    for (const Family* family : {&bodies_, &objectives_, &definitions_, &functions_}) {
      const auto missing = std::find(family->is_seen.begin(), family->is_seen.end(), false);
      if (missing == family->is_seen.end()) continue;
      tokens_.fail_truncated(family->name + " " + to_string(missing - family->is_seen.begin()) + " is missing");
    }
    if (!has_variable_bounds_ || (header_.rows > 0 && !has_row_bounds_)) tokens_.fail_truncated("bounds are missing");
    if (jacobian_entries_ < header_.jacobian_entries) tokens_.fail_truncated("Jacobian entries are missing");
    if (gradient_entries_ < header_.gradient_entries) tokens_.fail_truncated("gradient entries are missing");
  }

  void read_segment(char key) {
    switch (key) {
      case 'F': return read_function();
      case 'S': return read_suffix();
      case 'V': return expression_parser_.read_definition(claim(definitions_, header_.variables));
      case 'C': return read_row();
      case 'O': return read_objective();
      case 'd': return read_starts(declared_.rows, &Declarations::Row::lambda);
      case 'x': return read_starts(declared_.variables, &Declarations::Variable::start);
      case 'r': return read_row_bounds();
      case 'b': return read_variable_bounds();
      case 'k': return check_column_counts();
      case 'J':
        if (!has_column_counts_) tokens_.fail("the Jacobian comes before its column counts");
        return read_linear_part(claim(jacobian_rows_), jacobian_entries_, header_.jacobian_entries);
      case 'G': return read_linear_part(header_.rows + claim(gradients_), gradient_entries_, header_.gradient_entries);
      case 'L': tokens_.fail("the model has logical constraints, which slcl does not solve");
      case ' ':
      case '\t':
      case '\r':
      case '\n': tokens_.fail("a .nl file may have no indented line, and no empty one before its end");
      default: tokens_.fail("no segment of a .nl file begins like this");
    }
  }

  int claim(Family& family, long first = 0) {
    const long k = tokens_.index(first + std::ssize(family.is_seen), family.name.c_str()) - first;
    if (k < 0 || family.is_seen[k]) tokens_.fail(family.name + " " + to_string(k + first) + " appears twice");
    family.is_seen[k] = true;
    return static_cast<int>(k);
  }

  template <class Item>
  void read_starts(std::vector<Item>& items, double Item::*start) {
    for (int count = tokens_.index(std::ssize(items) + 1, "count"); count > 0; --count) {
      tokens_.record();
      Item& item = items[tokens_.index(std::ssize(items), "index")];
      item.*start = tokens_.real();
    }
  }

  void read_row() {
    const int row = claim(bodies_);
    const Formula body = expression_parser_.read_expression();
    file_.functions[row] += body;
    if (!body.is_number() && row >= header_.nonlinear_rows) {
      tokens_.fail("constraint " + to_string(row) + " has an expression, but the header says that it is linear");
    }
  }

  void read_objective() {
    const bool is_first = claim(objectives_) == 0;
    const bool is_maximized = tokens_.index(2, "objective sense") == 1;
    const Formula body = expression_parser_.read_expression();
    if (!is_first) return;
    file_.functions.back() += body;
    declared_.sense = is_maximized ? Sense::maximize : Sense::minimize;
  }

  void read_function() {
    const int function = claim(functions_);
    tokens_.index(2, "function type");
    tokens_.integer();  // Its count of arguments.
    expression_parser_.declare_function(function, tokens_.name());
  }

  void read_suffix() {
    const int kind = tokens_.index(16, "suffix kind");
    const bool is_real = (kind & 4) != 0;
    const long size = std::array{header_.variables, header_.rows, header_.objectives, 1L}[kind % 4];
    const int count = tokens_.index(size + 1, "count");
    Suffix suffix{tokens_.name(), static_cast<Suffix::Target>(kind % 4), {}};
    for (int k = 0; k < count; ++k) {
      tokens_.record();
      const int index = tokens_.index(size, "index");
      suffix.values.emplace_back(index, is_real ? tokens_.real() : static_cast<double>(tokens_.integer()));
    }
    file_.suffixes.push_back(std::move(suffix));
  }

  void begin_bounds(bool& is_seen) const {
    if (std::exchange(is_seen, true)) tokens_.fail("these bounds appear twice");
  }

  void read_bounds(char kind, double& lower, double& upper) {
    if (kind < '0' || kind > '4') tokens_.fail("a bound was expected");
    lower = kind == '1' || kind == '3' ? -infinity : tokens_.real();
    upper = kind == '4' ? lower : kind == '2' || kind == '3' ? infinity : tokens_.real();
  }

  void read_variable_bounds() {
    begin_bounds(has_variable_bounds_);
    for (Declarations::Variable& x : declared_.variables) read_bounds(tokens_.keyed_record(), x.lower, x.upper);
  }

  void read_row_bounds() {
    begin_bounds(has_row_bounds_);
    for (int i = 0; i < header_.rows; ++i) {
      const char kind = tokens_.keyed_record();
      kind == '5' ? read_complementarity(i) : read_bounds(kind, declared_.rows[i].lower, declared_.rows[i].upper);
    }
  }

  void read_complementarity(int row) {
    tokens_.index(4, "kind of complementarity");  // Which bounds the variable has.
    declared_.rows[row].complement = tokens_.index(header_.variables + 1, "variable") - 1;
    if (declared_.rows[row].complement < 0) tokens_.fail("a complementarity constraint counts its variable from 1");
  }

  void check_column_counts() {
    if (has_column_counts_ || tokens_.integer() != header_.variables - 1) tokens_.fail("the column counts are wrong");
    has_column_counts_ = true;
    for (long j = 1; j < header_.variables; ++j) {
      tokens_.record();
      tokens_.index(header_.jacobian_entries + 1, "column count");
    }
  }

  void read_linear_part(long function, long& entries, long declared) {
    const int count = tokens_.index(header_.variables + 1, "count");
    entries += count;
    if (entries > declared) tokens_.fail("there are more entries than the header declares");
    terms_.clear();
    for (int k = 0; k < count; ++k) {
      tokens_.record();
      const Formula& variable = file_.variables[tokens_.index(header_.variables, "index")];
      if (const double coefficient = tokens_.real(); coefficient != 0.0) terms_.push_back(coefficient * variable);
    }
    if (function > header_.rows) return;
    terms_.push_back(file_.functions[function]);
    file_.functions[function] = sum(terms_);
  }

  NlTokens& tokens_;
  const NlHeader& header_;
  NlFile file_;
  Declarations& declared_ = file_.declared;
  ExpressionParser expression_parser_{tokens_, header_, file_.variables};
  std::vector<Formula> terms_;
  Family bodies_{"constraint", std::vector<bool>(header_.rows)};
  Family objectives_{"objective", std::vector<bool>(header_.objectives)};
  Family definitions_{"defined variable", std::vector<bool>(header_.defined_variables)};
  Family functions_{"imported function", std::vector<bool>(header_.functions)};
  Family jacobian_rows_{"Jacobian row", std::vector<bool>(header_.rows)};
  Family gradients_{"gradient", std::vector<bool>(header_.objectives)};
  bool has_row_bounds_ = false;
  bool has_variable_bounds_ = false;
  bool has_column_counts_ = false;
  long jacobian_entries_ = 0;
  long gradient_entries_ = 0;
};

}  // namespace

NlFile parse_segments(NlTokens& tokens, const NlHeader& header, FormulaNlp& nlp) {
  return Parser(tokens, header, nlp).parse();
}

}  // namespace slcl::ampl
