/* Ipopt 3.14's C interface, served by slcl. The callbacks mean what the methods of TNLP do. */
#pragma once

#include <stdbool.h>

#include "IpReturnCodes.h"
#include "IpTypes.h"

#ifndef TRUE
#define TRUE (1)
#endif
#ifndef FALSE
#define FALSE (0)
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef ipnumber Number;
typedef ipindex Index;
typedef int Int;
typedef bool Bool;
typedef void* UserDataPtr;
typedef struct IpoptProblemInfo* IpoptProblem;

typedef bool (*Eval_F_CB)(ipindex n, ipnumber* x, bool new_x, ipnumber* obj_value, UserDataPtr user_data);
typedef bool (*Eval_Grad_F_CB)(ipindex n, ipnumber* x, bool new_x, ipnumber* grad_f, UserDataPtr user_data);
typedef bool (*Eval_G_CB)(ipindex n, ipnumber* x, bool new_x, ipindex m, ipnumber* g, UserDataPtr user_data);
typedef bool (*Eval_Jac_G_CB)(ipindex n, ipnumber* x, bool new_x, ipindex m, ipindex nele_jac, ipindex* iRow,
                              ipindex* jCol, ipnumber* values, UserDataPtr user_data);
typedef bool (*Eval_H_CB)(ipindex n, ipnumber* x, bool new_x, ipnumber obj_factor, ipindex m, ipnumber* lambda,
                          bool new_lambda, ipindex nele_hess, ipindex* iRow, ipindex* jCol, ipnumber* values,
                          UserDataPtr user_data);
typedef bool (*Intermediate_CB)(ipindex alg_mod, ipindex iter_count, ipnumber obj_value, ipnumber inf_pr,
                                ipnumber inf_du, ipnumber mu, ipnumber d_norm, ipnumber regularization_size,
                                ipnumber alpha_du, ipnumber alpha_pr, ipindex ls_trials, UserDataPtr user_data);

/* Copies the bounds. Returns NULL if a size is negative, or something that the sizes call for is NULL. */
IPOPTLIB_EXPORT IpoptProblem CreateIpoptProblem(ipindex n, ipnumber* x_L, ipnumber* x_U, ipindex m, ipnumber* g_L,
                                                ipnumber* g_U, ipindex nele_jac, ipindex nele_hess, ipindex index_style,
                                                Eval_F_CB eval_f, Eval_G_CB eval_g, Eval_Grad_F_CB eval_grad_f,
                                                Eval_Jac_G_CB eval_jac_g, Eval_H_CB eval_h);
IPOPTLIB_EXPORT void FreeIpoptProblem(IpoptProblem ipopt_problem);

IPOPTLIB_EXPORT bool AddIpoptStrOption(IpoptProblem ipopt_problem, const char* keyword, const char* val);
IPOPTLIB_EXPORT bool AddIpoptNumOption(IpoptProblem ipopt_problem, const char* keyword, ipnumber val);
IPOPTLIB_EXPORT bool AddIpoptIntOption(IpoptProblem ipopt_problem, const char* keyword, ipindex val);
IPOPTLIB_EXPORT bool OpenIpoptOutputFile(IpoptProblem ipopt_problem, const char* file_name, int print_level);

/* Takes effect with `nlp_scaling_method user-scaling`. Either array may be NULL. */
IPOPTLIB_EXPORT bool SetIpoptProblemScaling(IpoptProblem ipopt_problem, ipnumber obj_scaling, ipnumber* x_scaling,
                                            ipnumber* g_scaling);
IPOPTLIB_EXPORT bool SetIntermediateCallback(IpoptProblem ipopt_problem, Intermediate_CB intermediate_cb);

/* x holds the start, and so do the multipliers with `warm_start_init_point yes`. All but x may be NULL. */
IPOPTLIB_EXPORT enum ApplicationReturnStatus IpoptSolve(IpoptProblem ipopt_problem, ipnumber* x, ipnumber* g,
                                                        ipnumber* obj_val, ipnumber* mult_g, ipnumber* mult_x_L,
                                                        ipnumber* mult_x_U, UserDataPtr user_data);

/* These two return false outside the intermediate callback. Any array may be NULL. */
IPOPTLIB_EXPORT bool GetIpoptCurrentIterate(IpoptProblem ipopt_problem, bool scaled, ipindex n, ipnumber* x,
                                            ipnumber* z_L, ipnumber* z_U, ipindex m, ipnumber* g, ipnumber* lambda);
IPOPTLIB_EXPORT bool GetIpoptCurrentViolations(IpoptProblem ipopt_problem, bool scaled, ipindex n,
                                               ipnumber* x_L_violation, ipnumber* x_U_violation, ipnumber* compl_x_L,
                                               ipnumber* compl_x_U, ipnumber* grad_lag_x, ipindex m,
                                               ipnumber* nlp_constraint_violation, ipnumber* compl_g);

IPOPTLIB_EXPORT void GetIpoptVersion(int* major, int* minor, int* release);

#ifdef __cplusplus
}
#endif
