bgdl_dep = declare_dependency(
  link_with: static_library('bgdl', 'free_list.cpp', 'lock_word.cpp', 'pool.cpp', 'pool_merge.cpp',
    dependencies: fabric_dep),
  dependencies: fabric_dep)
