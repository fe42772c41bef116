unit_tests += {'ipopt': {'sources': files('layer_test.cpp'), 'dependencies': [slcl_ipopt_dep, slcl_dep, gmock_dep]}}
