subsolvers += {
  'interior': {
    'sources': files(
      'barrier_schedule.cpp',
      'certificate.cpp',
      'departure_filter.cpp',
      'evaluation.cpp',
      'interior.cpp',
      'quasi_newton_hessian.cpp',
      'merit_line_search.cpp',
      'module.cpp',
      'newton_system.cpp',
      'filter_line_search.cpp',
      'partitioned_quasi_newton.cpp',
      'start.cpp',
      'stepper.cpp',
    ),
    'dependencies': [newton_dep, quasi_newton_dep],
  },
}
