subsolvers += {
  'active-set': {
    'sources': files('active_set.cpp', 'crash.cpp', 'module.cpp', 'newton_model.cpp', 'qp.cpp', 'working_set_kkt.cpp'),
    'dependencies': [newton_dep],
  },
}
