subsolvers += {
  'interior': {
    'sources': files(
      'barrier.cpp',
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
    'dependencies': [slcl_linalg_dep],
  },
}
