asl_dep = declare_dependency(
  compile_args: ['-isystem', get_option('asl_includedir')],
  dependencies: [cpp.find_library('amplsolver', static: true), cpp.find_library('m'), dependency('dl')],
)

# Apart, for programs that need these without the .nl reader.
paths_dep = declare_dependency(
  include_directories: '.',
  link_with: static_library('paths', files('nl_paths.cpp', 'whole_file.cpp'), dependencies: [slcl_dep, boost_dep]),
)

# Also for the examples and tests that read .nl files.
nl_model_library = static_library(
  'nl_model',
  files(
    'compiled/compiled_model.cpp', 'compiled/formula.cpp', 'compiled/program.cpp', 'compiled/terms.cpp',
    'graph/graph.cpp', 'graph/graph_evaluator.cpp', 'graph/hinges.cpp', 'graph/node_gradients.cpp',
    'graph/node_values.cpp', 'graph/operation.cpp', 'graph/translation.cpp',
    'kinks/branch_search.cpp', 'kinks/intervals.cpp', 'kinks/kink_watcher.cpp', 'kinks/kinks.cpp',
    'kinks/lifted_model.cpp', 'kinks/lifting.cpp', 'kinks/moves.cpp', 'kinks/pulls.cpp', 'kinks/slopes.cpp',
    'kinks/solve_with_kinks.cpp', 'kinks/stages.cpp', 'kinks/user_result.cpp',
    'library/imported_functions.cpp', 'library/library_evaluator.cpp', 'library/session.cpp',
    'declared_nlp.cpp', 'nl_expression_parser.cpp', 'nl_header.cpp', 'nl_model.cpp', 'nl_parser.cpp',
    'nl_suffixes.cpp', 'nl_tokens.cpp', 'plain_file.cpp',
  ),
  encoding_source,
  include_directories: core_includes,
  dependencies: [slcl_dep, asl_dep, boost_dep, paths_dep],
)
nl_model_dep = declare_dependency(include_directories: '.', link_with: nl_model_library,
                                  dependencies: [slcl_dep, paths_dep])

job_library = static_library(
  'job',
  files('command_line.cpp', 'help.cpp', 'job.cpp', 'sol_file.cpp', 'solution_table.cpp'),
  dependencies: [nl_model_dep, ipopt_options_dep],
)
job_dep = declare_dependency(link_with: job_library, dependencies: [nl_model_dep, ipopt_options_dep, asl_dep])

slcl_executable = executable(
  'slcl',
  files('json_result.cpp', 'main.cpp'),
  dependencies: [job_dep, boost_dep],
  cpp_args: version_define,
  install: true,
  install_dir: bindir,
  install_rpath: executable_rpath,
)
