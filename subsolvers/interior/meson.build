subsolvers += {
  'interior': {
    'sources': files(
      'barrier.cpp',
      'barrier_schedule.cpp',
      'certificate.cpp',
      'evaluation.cpp',
      'interior.cpp',
      'module.cpp',
      'newton_system.cpp',
      'start.cpp',
    ),
    'dependencies': [slcl_linalg_dep],
  },
}
