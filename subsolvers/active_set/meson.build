subsolvers += {
  'active-set': {
    'sources': files(
      'active_set.cpp',
      'crash.cpp',
      'module.cpp',
      'newton_model.cpp',
      'merit_function.cpp',
      'qp.cpp',
      'qp_moves.cpp',
      'qp_releases.cpp',
      'working_set_kkt.cpp',
    ),
    'dependencies': [newton_dep],
  },
}
