gtest_dep = dependency('gtest', main: true, include_type: 'system')
gmock_dep = dependency('gmock', include_type: 'system')
test_includes = include_directories('.')

# Each folder adds its GoogleTest program by name. Use slcl_internal_dep to reach into the core.
#   unit_tests += {'outer': {'sources': files('outer_test.cpp'), 'dependencies': [slcl_dep]}}
unit_tests = {}

subdir('contract')
subdir('subsolvers')
subdir('ipopt')
subdir('library')
subdir('linalg')
subdir('outer')

foreach name, suite : unit_tests
  program = executable(
    name + '_test', suite['sources'],
    include_directories: test_includes,
    dependencies: [gtest_dep, suite['dependencies']],
    cpp_args: suite.get('cpp_args', []),
    override_options: ['optimization=' + suite.get('optimization', '0')],  # Compiling tests is what takes the time.
  )
  test(name, program, suite: 'unit', protocol: 'gtest', depends: [subsolver_modules, slcl_ipopt_library], timeout: 600)
endforeach

# Tests of whole programs, a folder a suite.
pytest = find_program('pytest-3', 'pytest')
python_environment = {'SLCL_BUILD_DIR': meson.project_build_root(), 'PYTHONDONTWRITEBYTECODE': '1'}
foreach name : ['compatibility', 'examples', 'executable', 'packaging', 'tricky']
  suite = name == 'packaging' ? name : 'programs'  # That one builds slcl twice more, so it runs only when asked for.
  test(name, pytest, args: meson.current_source_dir() / name, suite: suite, env: python_environment,
       depends: [slcl_executable, ipopt_executable, slcl_ipopt_library, subsolver_modules, example_programs], timeout: 1200)
endforeach

# These need PyPI, so they run only when their suite is asked for.
test('clients', find_program('clients/run'), suite: 'clients', env: python_environment, timeout: 1200)
test('python', find_program('python/run'), suite: 'python', timeout: 1800,
     env: python_environment + {'SLCL_WERROR': get_option('werror').to_string()})
add_test_setup('offline', exclude_suites: ['clients', 'packaging', 'python'], is_default: true)
