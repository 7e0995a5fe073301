base_needs = [
  dependency('fmt', include_type: 'system'),
  dependency('libxxhash', include_type: 'system').partial_dependency(compile_args: true, includes: true),
  dependency('threads'),
]
base_dep = declare_dependency(
  link_with: static_library('base', 'hash.cpp', 'status.cpp',
    include_directories: private_include, dependencies: base_needs),
  include_directories: private_include,
  dependencies: base_needs)
