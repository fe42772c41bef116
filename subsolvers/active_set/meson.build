subsolvers += {
  'active-set': {
    'sources': files('active_set.cpp', 'module.cpp', 'newton_model.cpp', 'qp.cpp', 'working_set_kkt.cpp'),
    'dependencies': [slcl_linalg_dep],
  },
}
