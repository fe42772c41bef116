subsolvers += {
  'interior': {
    'sources': files(
      'barrier_schedule.cpp',
      'certificate.cpp',
      'departure_filter.cpp',
  'evaluation.cpp',
      'interior.cpp',
      'limited_memory.cpp',
      'merit_search.cpp',
      'module.cpp',
      'newton_system.cpp',
      'proposals.cpp',
      'row_hessians.cpp',
      'start.cpp',
      'stepper.cpp',
    ),
    'dependencies': [newton_dep],
  },
}
