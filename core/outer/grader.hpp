#pragma once

#include "options/settings.hpp"
#include "outer/archive.hpp"

namespace slcl {

/// Holds each iterate against the user's tolerances.
class Grader {
 public:
  Grader(CheckedNlp& nlp, const Settings& settings) : nlp_(nlp), settings_(settings), assessor_(nlp.data()) {}

  [[nodiscard]] Assessor& assessor() { return assessor_; }
  [[nodiscard]] const Assessor& assessor() const { return assessor_; }

  /// Turns the previous iterate's record into that of a differentiated point with its row multipliers.
  void grade(Model& model, Point& point, ConstVector multipliers, Record& record);

  /// Assesses a record anew with the objective, after a run that left that out.
  void include_objective(Record& record);

 private:
  void assess(Model& model, Point& point, Assessment& assessment);
  [[nodiscard]] bool is_feasible(const Assessment& point) const;
  void grade_optimality(Record& record);
  [[nodiscard]] double in_tolerances(const KktError& error) const;

  CheckedNlp& nlp_;
  const Settings& settings_;
  SensitivityTracker sensitivity_;
  Assessor assessor_;
  double least_multiplier_size_ = infinity;  ///< Near a solution.
};

}  // namespace slcl
