subsolvers += {
  'interior': {
    'sources': files(
      'barrier_schedule.cpp',
      'certificate.cpp',
      'evaluation.cpp',
      'interior.cpp',
      'limited_memory.cpp',
      'module.cpp',
      'newton_system.cpp',
      'row_hessians.cpp',
      'start.cpp',
    ),
    'dependencies': [newton_dep],
  },
}
