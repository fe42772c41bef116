# The modules that wrap linear-algebra libraries; see core/linalg/backends.hpp. Each is built where its library is found.
backends = {}

scotch_headers = declare_dependency(compile_args: ['-isystem', get_option('scotch_includedir')])
scotch = [cpp.find_library('scotch', required: get_option('scotch')),
          cpp.find_library('scotcherr', required: get_option('scotch'))]
if scotch[0].found() and scotch[1].found() and cpp.has_header('scotch.h', dependencies: scotch_headers)
  # Scotch leaves its error routines to the second library, which nothing here calls.
  backends += {'scotch': {'sources': files('scotch.cpp'), 'dependencies': [scotch_headers, scotch],
                          'link_args': ['-Wl,--no-as-needed', '-lscotcherr']}}
endif

mumps = cpp.find_library('dmumps_seq', has_headers: 'dmumps_c.h', required: get_option('mumps'))
if mumps.found()
  backends += {'mumps': {'sources': files('mumps.cpp', 'mumps_sequential.cpp'), 'dependencies': mumps}}
endif

mpi = dependency('ompi-c', 'mpich', required: get_option('mpi'), include_type: 'system')
distributed_mumps = cpp.find_library('dmumps', has_headers: 'dmumps_c.h', required: get_option('mpi'))
if mpi.found() and distributed_mumps.found()
  backends += {'mumps-mpi': {'sources': files('mumps.cpp', 'mumps_distributed.cpp'),
                             'dependencies': [mpi, distributed_mumps],
                             'cpp_args': ['-DOMPI_SKIP_MPICXX', '-DMPICH_SKIP_MPICXX']}}
endif
