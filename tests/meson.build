gtest_dep = dependency('gtest', main: true, include_type: 'system')
test_includes = include_directories('.')

# Each folder adds its GoogleTest program by name. Use slcl_internal_dep to reach into the core.
#   unit_tests += {'outer': {'sources': files('outer_test.cpp'), 'dependencies': [slcl_dep]}}
unit_tests = {}

subdir('contract')
subdir('subsolvers')

foreach name, suite : unit_tests
  program = executable(
    name + '_test', suite['sources'],
    include_directories: test_includes,
    dependencies: [gtest_dep, suite['dependencies']],
    cpp_args: suite.get('cpp_args', []),
    override_options: ['optimization=' + suite.get('optimization', '0')],  # Compiling tests is what takes the time.
  )
  test(name, program, suite: 'unit', protocol: 'gtest', depends: subsolver_modules, timeout: 600)
endforeach
