#include "library_evaluator.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "session.hpp"
#include "slcl/options.hpp"
// Last, for its macros.
#include "asl.hpp"

namespace slcl::ampl {
namespace {

using Node = NlExpressions::Node;

/// The library's signatures lack const, but it does not write to its inputs.
double* input(ConstVector values) { return const_cast<double*>(values.data()); }

bool is_right_in_library(int code) {
  return code <= opcode::over || code == opcode::power || code == opcode::negative || code == opcode::call ||
         (code >= opcode::tanh && code <= opcode::sum_list && code != opcode::atanh);
}

bool is_number(const Node& node) { return node.opcode == opcode::number; }

/// Of the first node. A sum of one operand is only how a definition is stored.
bool is_unfolded_constant(std::span<const Node> nodes) {
  const int operands = nodes[0].operands();
  const int least = nodes[0].opcode == opcode::sum_list ? 2 : 1;
  return operands >= least && nodes[0].opcode != opcode::call &&
         std::ranges::all_of(nodes.subspan(1, operands), is_number);
}

bool is_fraction_above_one(const Node& node) {
  return is_number(node) && node.value > 1.0 && node.value != std::round(node.value);
}

class LibraryEvaluator final : public Evaluator {
 public:
  LibraryEvaluator(AslPointer library, bool with_hessian) : library_(std::move(library)) {
    ASL* asl = library_.get();
    for (int i = 0; i < n_con; ++i) {
      for (cgrad* entry = Cgrad[i]; entry != nullptr; entry = entry->next) {
        entry->goff = jacobian_.entries();  // Row by row, the order in which the entries are computed and used.
        jacobian_.add(i, entry->varno);
      }
    }
    objective_weights_.resize(n_obj);
    if (!with_hessian) return;
    sphsetup(-1, n_obj > 0, n_con > 0, 1);
    for (int j = 0; j < n_var; ++j) {  // The columns of the upper triangle are the rows of the lower.
      for (auto k = sputinfo->hcolstarts[j]; k < sputinfo->hcolstarts[j + 1]; ++k) {
        hessian_.add(j, static_cast<int>(sputinfo->hrownos[k]));
      }
    }
  }

  Eval objective(ConstVector x, bool new_x, double& f) override {
    has_f_ = evaluate(new_x, [&](ASL* asl) { f = n_obj > 0 ? objval(0, input(x), nullptr) : 0.0; });
    return has_f_ ? Eval::ok : Eval::undefined;
  }

  Eval rows(ConstVector x, bool new_x, Vector g) override {
    has_g_ = evaluate(new_x, [&](ASL* asl) { conval(input(x), g.data(), nullptr); });
    if (has_g_) return Eval::ok;
    if (const int row = failed_row(); row >= 0) g[row] = std::nan("");  // Names the row.
    return Eval::undefined;
  }

  Eval gradient(ConstVector x, bool new_x, Vector gradient) override {
    const auto call = [&](ASL* asl) {
      if (n_obj > 0) objgrd(0, input(x), gradient.data(), nullptr);
    };
    return evaluate(new_x, call) ? Eval::ok : Eval::undefined;
  }

  Eval jacobian(ConstVector x, bool new_x, Vector entries) override {
    if (evaluate(new_x, [&](ASL* asl) { jacval(input(x), entries.data(), nullptr); })) return Eval::ok;
    const ASL* asl = library_.get();
    const int row = failed_row();
    for (const cgrad* entry = row >= 0 ? Cgrad[row] : nullptr; entry != nullptr; entry = entry->next) {
      if (entry->varno < nlvc) entries[entry->goff] = std::nan("");  // Names the row and its nonlinear variables.
    }
    return Eval::undefined;
  }

  Eval hessian(ConstVector x, bool new_x, double objective_factor, ConstVector lambda, Vector entries) override {
    // The library takes second derivatives where it last evaluated.
    double f = 0.0;
    if ((new_x || !has_f_) && objective(x, new_x, f) != Eval::ok) return Eval::undefined;
    if (!has_g_ && !lambda.empty()) {
      spare_rows_.resize(lambda.size());
      if (rows(x, false, spare_rows_) != Eval::ok) return Eval::undefined;
    }
    if (!objective_weights_.empty()) objective_weights_[0] = objective_factor;
    const auto call = [&](ASL* asl) {
      sphes(entries.data(), -1, n_obj > 0 ? objective_weights_.data() : nullptr, n_con > 0 ? input(lambda) : nullptr);
    };
    return evaluate(false, call) ? Eval::ok : Eval::undefined;
  }

 private:
  template <class Call>
  bool evaluate(bool new_x, Call call) {
    ASL* asl = library_.get();
    if (new_x) has_f_ = has_g_ = false;
    if (guarded(asl, [&] { call(asl); })) return true;
    has_f_ = has_g_ = false;
    std::rewind(Stderr);  // Drops the complaint.
    xunknown();
    x0kind = ASL_first_x;  // Or the library would take its half-finished work at this x for a finished one.
    return false;
  }

  /// -1 if the library does not say.
  [[nodiscard]] int failed_row() const {
    const ASL* asl = library_.get();
    return co_index >= 0 && co_index < n_con && cv_index == 0 ? co_index : -1;
  }

  AslPointer library_;
  bool has_f_ = false;  // At the latest x.
  bool has_g_ = false;
  std::vector<double> spare_rows_;
  std::vector<double> objective_weights_;
};

}  // namespace

bool suits_library(const NlFile& file) {
  const std::span<const Node> nodes = file.expressions.nodes;
  const std::vector<int> end = file.expressions.subtree_ends();
  for (int k = 0; k < std::ssize(nodes); ++k) {
    if (!is_right_in_library(nodes[k].opcode) || is_unfolded_constant(nodes.subspan(k))) return false;
    if (nodes[k].opcode == opcode::power && is_fraction_above_one(nodes[end[k + 1]])) return false;
  }
  return file.complementarities.empty();
}

std::unique_ptr<Evaluator> read_with_library(const std::string& path, const std::string& stub, bool with_hessian) {
  AslPointer library = open_library();
  ASL* asl = library.get();
  return_nofile = 1;
  int failure = ASL_readerr_corrupt;
  guarded(asl, [&] {
    std::FILE* file = jac0dim(stub.c_str(), static_cast<ftnlen>(stub.size()));
    if (file != nullptr) failure = pfgh_read(file, ASL_findgroups | ASL_return_read_err | ASL_sep_U_arrays);
  });
  if (failure == ASL_readerr_unavail) fail_for_missing_function(library_complaints());
  if (failure != ASL_readerr_none) throw Error("cannot read " + path + ": " + library_complaints());
  return std::make_unique<LibraryEvaluator>(std::move(library), with_hessian);
}

}  // namespace slcl::ampl
