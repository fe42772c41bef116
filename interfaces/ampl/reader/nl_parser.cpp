#include "nl_parser.hpp"

#include <algorithm>
#include <array>

#include "nl_expression_parser.hpp"

namespace slcl::ampl {
namespace {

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
