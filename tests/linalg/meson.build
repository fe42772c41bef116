unit_tests += {'linalg': {'sources': files('symmetric_solver_test.cpp'), 'dependencies': [slcl_linalg_dep]}}
