// Ipopt's problem class, as slcl serves it. docs/coming-from-ipopt.md lists the differences.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "IpAlgTypes.hpp"
#include "IpException.hpp"
#include "IpReferenced.hpp"
#include "IpReturnCodes.hpp"
#include "IpSmartPtr.hpp"
#include "IpUtils.hpp"

namespace Ipopt {

class IpoptData;
class IpoptCalculatedQuantities;
class IteratesVector;

class IPOPTLIB_EXPORT TNLP : public ReferencedObject {
 public:
  enum LinearityType { LINEAR, NON_LINEAR };
  enum IndexStyleEnum { C_STYLE = 0, FORTRAN_STYLE = 1 };
  using StringMetaDataMapType = std::map<std::string, std::vector<std::string>>;
  using IntegerMetaDataMapType = std::map<std::string, std::vector<Index>>;
  using NumericMetaDataMapType = std::map<std::string, std::vector<Number>>;
  DECLARE_STD_EXCEPTION(INVALID_TNLP);

  virtual bool get_nlp_info(Index& n, Index& m, Index& nnz_jac_g, Index& nnz_h_lag, IndexStyleEnum& index_style) = 0;
  virtual bool get_bounds_info(Index n, Number* x_l, Number* x_u, Index m, Number* g_l, Number* g_u) = 0;
  virtual bool get_starting_point(Index n, bool init_x, Number* x, bool init_z, Number* z_L, Number* z_U, Index m,
                                  bool init_lambda, Number* lambda) = 0;

  /// An evaluation returns false where it is undefined. With null `values`, the matrices give their structure.
  virtual bool eval_f(Index n, const Number* x, bool new_x, Number& obj_value) = 0;
  virtual bool eval_grad_f(Index n, const Number* x, bool new_x, Number* grad_f) = 0;
  virtual bool eval_g(Index n, const Number* x, bool new_x, Index m, Number* g) = 0;
  virtual bool eval_jac_g(Index n, const Number* x, bool new_x, Index m, Index nele_jac, Index* iRow, Index* jCol,
                          Number* values) = 0;

  /// If the structure is refused, second derivatives are approximated.
  virtual bool eval_h(Index /*n*/, const Number* /*x*/, bool /*new_x*/, Number /*obj_factor*/, Index /*m*/,
                      const Number* /*lambda*/, bool /*new_lambda*/, Index /*nele_hess*/, Index* /*iRow*/,
                      Index* /*jCol*/, Number* /*values*/) {
    return false;
  }

  virtual void finalize_solution(SolverReturn status, Index n, const Number* x, const Number* z_L, const Number* z_U,
                                 Index m, const Number* g, const Number* lambda, Number obj_value,
                                 const IpoptData* ip_data, IpoptCalculatedQuantities* ip_cq) = 0;

  /// `mu` is the error in complementarity. The regularization and the trials are 0, and the step lengths 1.
  virtual bool intermediate_callback(AlgorithmMode /*mode*/, Index /*iter*/, Number /*obj_value*/, Number /*inf_pr*/,
                                     Number /*inf_du*/, Number /*mu*/, Number /*d_norm*/,
                                     Number /*regularization_size*/, Number /*alpha_du*/, Number /*alpha_pr*/,
                                     Index /*ls_trials*/, const IpoptData* /*ip_data*/,
                                     IpoptCalculatedQuantities* /*ip_cq*/) {
    return true;
  }

  /// Asked with `nlp_scaling_method user-scaling`.
  virtual bool get_scaling_parameters(Number& /*obj_scaling*/, bool& /*use_x_scaling*/, Index /*n*/,
                                      Number* /*x_scaling*/, bool& /*use_g_scaling*/, Index /*m*/,
                                      Number* /*g_scaling*/) {
    return false;
  }

  /// Rows marked linear are held exactly.
  virtual bool get_constraints_linearity(Index /*m*/, LinearityType* /*const_types*/) { return false; }

  /// The strings under "idx_names" name variables and rows in messages.
  virtual bool get_var_con_metadata(Index /*n*/, StringMetaDataMapType& /*var_string_md*/,
                                    IntegerMetaDataMapType& /*var_integer_md*/,
                                    NumericMetaDataMapType& /*var_numeric_md*/, Index /*m*/,
                                    StringMetaDataMapType& /*con_string_md*/,
                                    IntegerMetaDataMapType& /*con_integer_md*/,
                                    NumericMetaDataMapType& /*con_numeric_md*/) {
    return false;
  }

  /// slcl has no use for these five, and does not call them.
  virtual bool get_variables_linearity(Index /*n*/, LinearityType* /*var_types*/) { return false; }
  virtual bool get_warm_start_iterate(IteratesVector& /*warm_start_iterate*/) { return false; }
  virtual Index get_number_of_nonlinear_variables() { return -1; }
  virtual bool get_list_of_nonlinear_variables(Index /*num_nonlin_vars*/, Index* /*pos_nonlin_vars*/) { return false; }
  virtual void finalize_metadata(Index /*n*/, const StringMetaDataMapType& /*var_string_md*/,
                                 const IntegerMetaDataMapType& /*var_integer_md*/,
                                 const NumericMetaDataMapType& /*var_numeric_md*/, Index /*m*/,
                                 const StringMetaDataMapType& /*con_string_md*/,
                                 const IntegerMetaDataMapType& /*con_integer_md*/,
                                 const NumericMetaDataMapType& /*con_numeric_md*/) {}

  /// For use in intermediate_callback() and finalize_solution(). Any array may be null. `scaled` applies the
  /// program's own scaling factors. Asking for `grad_lag_x` evaluates the first derivatives.
  bool get_curr_iterate(const IpoptData* ip_data, IpoptCalculatedQuantities* ip_cq, bool scaled, Index n, Number* x,
                        Number* z_L, Number* z_U, Index m, Number* g, Number* lambda) const;
  bool get_curr_violations(const IpoptData* ip_data, IpoptCalculatedQuantities* ip_cq, bool scaled, Index n,
                           Number* x_L_violation, Number* x_U_violation, Number* compl_x_L, Number* compl_x_U,
                           Number* grad_lag_x, Index m, Number* nlp_constraint_violation, Number* compl_g) const;
};

}  // namespace Ipopt
