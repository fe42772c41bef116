unit_tests += {
  'subsolvers': {
    'sources': files('linear_algebra_test.cpp', 'methods_test.cpp'),
    'dependencies': [bench_dep, reduced_gradient_dep, sqp_dep],
  },
}

if is_variable('example_subsolver')
  third_party_test = executable(
    'third_party_test', 'third_party_test.cpp',
    include_directories: example_includes,
    dependencies: [gtest_dep, slcl_dep],
    cpp_args: [
      '-DOPTIONS_FILE="@0@"'.format(meson.project_source_root() / 'examples/subsolver/projected_gradient.opt'),
      '-DMODULE_FOLDER="@0@"'.format(meson.project_build_root() / 'examples/subsolver'),
    ],
    override_options: ['optimization=0'],
  )
  test('third_party', third_party_test, suite: 'unit', protocol: 'gtest', depends: example_subsolver)
endif
