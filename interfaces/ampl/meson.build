asl_dep = declare_dependency(
  compile_args: ['-isystem', get_option('asl_includedir')],
  dependencies: [cpp.find_library('amplsolver', static: true), cpp.find_library('m'), dependency('dl')],
)

# Also for the examples and tests that read .nl files.
nl_model_library = static_library(
  'nl_model',
  files('compiled/compiled_model.cpp', 'compiled/formula.cpp', 'compiled/program.cpp', 'compiled/terms.cpp',
        'nl_check.cpp', 'nl_header.cpp', 'nl_model.cpp', 'nl_reader.cpp', 'nl_tokens.cpp', 'plain_file.cpp',
        'whole_file.cpp'),
  encoding_source,
  include_directories: core_includes,
  dependencies: [slcl_dep, asl_dep, boost_dep],
)
nl_model_dep = declare_dependency(include_directories: '.', link_with: nl_model_library, dependencies: slcl_dep)

slcl_executable = executable(
  'slcl',
  files('command_line.cpp', 'help.cpp', 'json_result.cpp', 'main.cpp', 'sol_file.cpp', 'solution_table.cpp'),
  dependencies: [nl_model_dep, asl_dep, boost_dep],
  cpp_args: version_define,
  install: true,
  install_rpath: '$ORIGIN/..' / libdir,
)
