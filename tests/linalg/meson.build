unit_tests += {'linalg': {'sources': files('convexifier_test.cpp', 'symmetric_solver_test.cpp'),
                          'dependencies': [slcl_linalg_dep, slcl_dep, eigen_dep,
                                           declare_dependency(include_directories: subsolver_includes)]}}
