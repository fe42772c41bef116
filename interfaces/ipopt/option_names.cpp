#include "option_names.hpp"

#include <algorithm>
#include <array>
#include <cctype>

namespace slcl::ipopt {
namespace {

constexpr auto unused_prefixes = std::to_array<std::string_view>(
    {"resto.", "ma27_", "ma28_", "ma57_", "ma77_", "ma86_", "ma97_", "mumps_", "pardiso", "spral_", "wsmp_"});

constexpr std::string_view unused_names = R"(
    accept_after_max_steps accept_every_trial_step acceptable_compl_inf_tol acceptable_constr_viol_tol
    acceptable_dual_inf_tol acceptable_iter acceptable_obj_change_tol adaptive_mu_globalization
    adaptive_mu_kkt_norm_type adaptive_mu_kkterror_red_fact adaptive_mu_kkterror_red_iters
    adaptive_mu_monotone_init_factor adaptive_mu_restore_previous_iterate adaptive_mu_safeguard_factor alpha_for_y
    alpha_for_y_tol alpha_min_frac alpha_red_factor barrier_tol_factor bound_frac bound_mult_init_method
    bound_mult_init_val bound_mult_reset_threshold bound_push bound_relax_factor constr_mult_init_max
    constr_mult_reset_threshold constraint_violation_norm_type corrector_compl_avrg_red_fact corrector_type delta
    dependency_detection_with_rhs dependency_detector derivative_test_first_index derivative_test_perturbation
    derivative_test_print_all diverging_iterates_tol eta_phi evaluate_orig_obj_at_resto_trial
    expect_infeasible_problem expect_infeasible_problem_ctol expect_infeasible_problem_ytol fast_step_computation
    file_append filter_margin_fact filter_max_margin filter_reset_trigger findiff_perturbation
    first_hessian_perturbation fixed_mu_oracle fixed_variable_treatment gamma_phi gamma_theta
    hessian_approximation_space hsllib jacobian_regularization_exponent jacobian_regularization_value kappa_d
    kappa_sigma kappa_soc least_square_init_duals least_square_init_primal limited_memory_aug_solver
    limited_memory_init_val limited_memory_init_val_max limited_memory_init_val_min limited_memory_initialization
    limited_memory_max_history limited_memory_max_skipping limited_memory_special_for_resto
    limited_memory_update_type line_search_method linear_scaling_on_demand linear_solver linear_system_scaling
    max_filter_resets max_hessian_perturbation max_refinement_steps max_resto_iter max_soc max_soft_resto_iters
    mehrotra_algorithm min_hessian_perturbation min_refinement_steps mu_allow_fast_monotone_decrease mu_init
    mu_linear_decrease_factor mu_max mu_max_fact mu_min mu_oracle mu_strategy mu_superlinear_decrease_power
    mu_target neg_curv_test_reg neg_curv_test_tol nlp_scaling_constr_target_gradient nlp_scaling_max_gradient
    nlp_scaling_min_value nlp_scaling_obj_target_gradient nu_inc nu_init num_linear_variables obj_max_inc
    perturb_always_cd perturb_dec_fact perturb_inc_fact perturb_inc_fact_first point_perturbation_radius
    quality_function_balancing_term quality_function_centrality quality_function_max_section_steps
    quality_function_norm_type quality_function_section_qf_tol quality_function_section_sigma_tol recalc_y
    recalc_y_feas_tol replace_bounds required_infeasibility_reduction residual_improvement_factor residual_ratio_max
    residual_ratio_singular resto_failure_feasibility_threshold resto_penalty_parameter resto_proximity_weight rho
    s_max s_phi s_theta sigma_max sigma_min skip_corr_if_neg_curv skip_corr_in_monotone_mode slack_bound_frac
    slack_bound_push slack_move soc_method soft_resto_pderror_reduction_factor start_with_resto tau_min
    theta_max_fact theta_min_fact tiny_step_tol tiny_step_y_tol warm_start_bound_frac warm_start_bound_push
    warm_start_entire_iterate warm_start_mult_bound_push warm_start_mult_init_max warm_start_slack_bound_frac
    warm_start_slack_bound_push warm_start_target_mu watchdog_shortened_iter_trigger watchdog_trial_iter_max
)";

constexpr std::string_view harmless_names = R"(
    check_derivatives_for_naninf grad_f_constant hessian_constant honor_original_bounds inf_pr_output
    print_advanced_options print_frequency_iter print_frequency_time print_info_string print_options_documentation
    print_options_latex_mode print_options_mode print_timing_statistics sb timing_statistics
    warm_start_same_structure
)";

bool has_word(std::string_view list, std::string_view word) {
  if (word.empty() || word.find_first_of(" \n") != std::string_view::npos) return false;
  for (auto at = list.find(word); at != std::string_view::npos; at = list.find(word, at + 1)) {
    if (list[at - 1] == ' ' && std::isspace(list[at + word.size()]) != 0) return true;
  }
  return false;
}

}  // namespace

bool has_no_counterpart(std::string_view name) {
  return has_word(unused_names, name) ||
         std::ranges::any_of(unused_prefixes, [&](std::string_view prefix) { return name.starts_with(prefix); });
}

bool needs_no_action(std::string_view name) { return has_word(harmless_names, name); }

}  // namespace slcl::ipopt
