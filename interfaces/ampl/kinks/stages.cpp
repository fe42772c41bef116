#include "stages.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "../option_spec.hpp"

namespace slcl::ampl {
namespace {

Counts operator+(const Counts& a, const Counts& b) {
  return {a.majors + b.majors,     a.minors + b.minors,  a.f + b.f, a.gradient + b.gradient, a.g + b.g,
          a.jacobian + b.jacobian, a.hessian + b.hessian};
}

}  // namespace

bool is_final(Status status) {
  return status == Status::iteration_limit || status == Status::time_limit || status == Status::interrupted ||
         status == Status::out_of_memory;
}

bool has_converged(Status status) {
  return status == Status::optimal || status == Status::nearly_optimal || status == Status::no_multipliers;
}

/// The NLP, with every point shown to the stages.
class Stages::Relay final : public DeclaredNlp {
 public:
  Relay(DeclaredNlp& nlp, Stages& stages) : DeclaredNlp(nlp), nlp_(nlp), stages_(stages) {}

  std::string get_variable_name(int index) override { return nlp_.get_variable_name(index); }
  std::string get_constraint_name(int index) override { return nlp_.get_constraint_name(index); }
  bool intermediate_callback(const Iteration& iteration) override { return stages_.see(iteration); }

  Eval eval_f(ConstVector x, bool new_x, double& f) override {
    if (stages_.watcher_ != nullptr) stages_.watcher_->see_trial(x);
    return DeclaredNlp::eval_f(x, new_x, f);
  }

 private:
  DeclaredNlp& nlp_;
  Stages& stages_;
};

Stages::Stages(NlModel& model, Solver& solver, Log& log)
    : model_(model),
      solver_(solver),
      log_(log),
      silence_(Options{{"print_level", "0"}}),
      options_(solver.options()),
      tol_(options_.real(spec_of("tol"))) {}

Stages::~Stages() {
  solver_.options() = options_;
  solver_.log_to(nullptr);
}

Result Stages::solve(DeclaredNlp& nlp, Kind kind) {
  kind_ = kind;
  was_cut_short_ = false;
  if (!is_first_) solver_.options() = options_for(kind);
  solver_.log_to(is_first_ ? &log_ : &silence_);
  Relay relay(nlp, *this);
  Result result = solver_.solve(relay);
  if (std::exchange(is_first_, false)) {  // The solver's own time leaves out the loading of modules.
    start_ = std::chrono::steady_clock::now() -
             std::chrono::duration_cast<std::chrono::nanoseconds>(std::chrono::duration<double>(result.times.total));
  }
  counts_ = counts_ + result.counts;
  times_.evaluation += result.times.evaluation;
  times_.factorization += result.times.factorization;
  return result;
}

void Stages::total(Result& result) const {
  result.counts = counts_;
  result.times = {seconds(), times_.evaluation, times_.factorization};
}

double Stages::seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

Options Stages::options_for(Kind kind) const {
  Options options = options_;
  const auto take_from = [&](const char* limit, double used) {
    constexpr double least_time = 1e-9;  // A limit must be positive.
    const double given = options_.real(spec_of(limit));
    if (given < infinity) options.set(limit, std::max(least_time, given - used));
  };
  take_from("max_wall_time", seconds());
  take_from("max_cpu_time", std::min(seconds(), static_cast<double>(std::clock() - cpu_start_) / CLOCKS_PER_SEC));
  options.set("max_iter", std::to_string(std::max(0L, options_.integer(spec_of("max_iter")) - counts_.minors)));
  options.set("derivative_test", "none");
  if (kind != Kind::own) options.set("warm_start_init_point", kind == Kind::warm);
  if (kind == Kind::trial || kind == Kind::warm) options.set("max_restarts", "0");
  return options;
}

bool Stages::see(Iteration iteration) {
  if (watcher_ != nullptr) watcher_->see_iterate(iteration);
  const std::size_t variables = model_.declared().variables.size();
  const std::size_t rows = model_.declared().rows.size();
  iteration.counts = counts_ + iteration.counts;
  iteration.x = iteration.x.first(variables);
  iteration.z_lower = iteration.z_lower.first(variables);
  iteration.z_upper = iteration.z_upper.first(variables);
  iteration.g = iteration.g.first(rows);
  iteration.lambda = iteration.lambda.first(rows);
  if (!is_first_) log_.iteration(iteration);
  if (!model_.intermediate_callback(iteration)) return false;
  was_cut_short_ = kind_ == Kind::greeting || (watcher_ != nullptr && watcher_->sees_zigzag());
  return !was_cut_short_;
}

}  // namespace slcl::ampl
