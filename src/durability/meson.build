durability_dep = declare_dependency(
  link_with: static_library('durability',
    'directory.cpp',
    'frames.cpp',
    'log.cpp',
    'manifest.cpp',
    'posix_folder.cpp',
    dependencies: fabric_dep),
  dependencies: fabric_dep)
