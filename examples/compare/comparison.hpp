// Runs every subsolver on the same problems. For a problem of your own:
//
//   examples::Comparison comparison;
//   comparison.add("my problem", my_nlp);
//   comparison.write_csv("mine.csv");
//   comparison.write_picture("mine.svg");
#pragma once

#include <string>
#include <vector>

#include "slcl/nlp.hpp"
#include "slcl/options.hpp"

namespace examples {

struct Run {
  struct Point {
    double evaluations = 0.0;
    double error = 0.0;
  };

  std::string status;
  bool is_solved = false;
  slcl::Result result;
  std::vector<Point> history;
};

/// A problem's runs, one for each method.
struct Trial {
  std::string problem;
  std::vector<Run> runs;
};

/// The largest of the three errors.
double kkt_error(const slcl::KktError& error);

/// Calls of eval_f() or of eval_g(), whichever are more.
long evaluations(const slcl::Counts& counts);

class Comparison {
 public:
  enum class Scope { subsolvers, subsolvers_and_algorithms };

  /// The options apply to every run. Setting `subsolver` or `algorithm` narrows the comparison to it.
  explicit Comparison(slcl::Options options = {}, Scope scope = Scope::subsolvers);

  /// Solves the problem by every method, and prints a line for each.
  void add(const std::string& name, slcl::Nlp& problem);

  /// Prints how many problems each method solved, with its iterations and its cost.
  void print_summary() const;

  void write_csv(const std::string& path) const;

  /// An SVG of the convergence histories and the performance profiles.
  void write_picture(const std::string& path) const;

 private:
  std::vector<std::string> labels_;
  std::vector<slcl::Options> methods_;
  std::vector<Trial> trials_;
};

}  // namespace examples
