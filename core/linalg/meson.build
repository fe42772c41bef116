# An archive, because the Newton subsolvers link it too and the shared library exports none of it.
slcl_linalg = static_library(
  'slcl_linalg',
  files(
    'assembly_tree.cpp',
    'compressed_rows.cpp',
    'front.cpp',
    'groups.cpp',
    'kernels.cpp',
    'kkt_matrix.cpp',
    'multifrontal.cpp',
    'static_ldl.cpp',
    'symmetric_solver.cpp',
  ),
  include_directories: [public_includes, core_includes],
  dependencies: [amd_dep, threads_dep],
  pic: true,
)

slcl_linalg_dep = declare_dependency(
  include_directories: [public_includes, core_includes],
  link_with: slcl_linalg,
  dependencies: [amd_dep, threads_dep],
)
