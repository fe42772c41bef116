unit_tests += {
  'outer': {
    'sources': files('method_test.cpp', 'search_test.cpp', 'solutions_test.cpp', 'sparse_test.cpp',
                     'statuses_test.cpp', 'units_test.cpp'),
    'dependencies': [slcl_dep, gmock_dep, example_models_dep],
  },
}
