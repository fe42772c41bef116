# Each folder adds its module by name:
#   subsolvers += {'my-method': {'sources': files('my_method.cpp'), 'dependencies': [eigen_dep]}}
subsolvers = {}
subsolver_includes = include_directories('.')

subdir('interior')

subsolver_modules = []
foreach name, module : subsolvers
  subsolver_modules += shared_module(
    'slcl-' + name, module['sources'],
    name_prefix: '',
    include_directories: subsolver_includes,
    dependencies: [slcl_dep, module.get('dependencies', [])],
    link_args: get_option('b_lundef') ? ['-Wl,--no-undefined'] : [],
    install: true,
    install_dir: get_option('libdir') / 'slcl-subsolvers',
    install_rpath: '$ORIGIN/..',
  )
endforeach
