# The file's name, slcl-NAME.so, is how a module is found.
example_subsolver = shared_module(
  'slcl-projected-gradient', 'projected_gradient.cpp',
  name_prefix: '',
  dependencies: slcl_dep,
  build_by_default: false,
)
