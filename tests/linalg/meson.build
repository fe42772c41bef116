linalg_test_deps = [slcl_linalg_dep, slcl_dep, declare_dependency(include_directories: subsolver_includes)]
unit_tests += {
  'linalg': {'sources': files('inertia_correction_test.cpp', 'symmetric_solver_test.cpp'), 'dependencies': linalg_test_deps},
  # Apart, so that it can be built and run under the thread sanitizer.
  'multifrontal': {'sources': files('multifrontal_test.cpp'), 'dependencies': linalg_test_deps},
}
if has_mumps
  unit_tests += {'mumps': {'sources': files('mumps_test.cpp', '../../subsolvers/backends/mumps.cpp'),
                           'dependencies': [linalg_test_deps, gmock_dep]}}
endif
