collectives_dep = declare_dependency(
  link_with: static_library('collectives',
    'agreement.cpp', 'alltoall.cpp', 'blockwise.cpp', 'call.cpp', 'combine.cpp', 'communicator.cpp', 'context.cpp',
    'doubling.cpp', 'group.cpp', 'history.cpp', 'hosts.cpp', 'layers.cpp', 'mailbox.cpp', 'tree.cpp',
    dependencies: fabric_dep),
  dependencies: fabric_dep)
