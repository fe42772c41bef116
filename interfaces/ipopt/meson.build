ipopt_includes = include_directories('include/coin-or', 'include')

slcl_ipopt_library = library(
  'slcl-ipopt',
  files(
    'application.cpp',
    'c_interface.cpp',
    'current_iterate.cpp',
    'fortran_interface.cpp',
    'journalist.cpp',
    'journals.cpp',
    'options_list.cpp',
    'registered_options.cpp',
    'solve_log.cpp',
    'solve_statistics.cpp',
    'statuses.cpp',
    'tnlp_adapter.cpp',
    'utilities.cpp',
  ),
  include_directories: ipopt_includes,
  dependencies: [slcl_dep, ipopt_options_dep],
  cpp_args: version_define,
  link_args: '-Wl,--version-script=' + meson.current_source_dir() / 'exports.map',
  version: meson.project_version(),
  install: true,
  install_rpath: '$ORIGIN:$ORIGIN/..',  # The second is for the link in slcl-as-ipopt/.
)
slcl_ipopt_dep = declare_dependency(include_directories: ipopt_includes, link_with: slcl_ipopt_library)

# In a folder of their own, so that they hide no real Ipopt's headers.
install_subdir('include/coin-or', install_dir: get_option('includedir') / 'slcl-ipopt')
install_symlink('coin', pointing_to: 'coin-or', install_dir: get_option('includedir') / 'slcl-ipopt')
