# What the subsolvers that take Newton steps share.
newton_library = static_library(
  'slcl_newton', files('barrier.cpp'),
  include_directories: subsolver_includes,
  dependencies: slcl_linalg_dep,
  pic: true,
)
newton_dep = declare_dependency(link_with: newton_library, dependencies: slcl_linalg_dep)
