bench_dep = declare_dependency(
  dependencies: slcl_dep,
  link_with: static_library('bench', 'bench.cpp', include_directories: test_includes, dependencies: slcl_dep),
)
unit_tests += {'contract': {'sources': files('contract_test.cpp'), 'dependencies': [bench_dep]}}
