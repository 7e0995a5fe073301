base_needs = [
  dependency('fmt', include_type: 'system'),
  dependency('libxxhash', include_type: 'system').partial_dependency(compile_args: true, includes: true),
  dependency('threads'),
]
base_variants = []
if host_machine.cpu_family() == 'x86_64'
  base_variants += static_library('hash_avx2', 'hash_avx2.cpp', cpp_args: '-mavx2',
    include_directories: private_include, dependencies: base_needs)
endif
base_dep = declare_dependency(
  link_with: static_library('base', 'hash.cpp', 'status.cpp', link_with: base_variants,
    include_directories: private_include, dependencies: base_needs),
  include_directories: private_include,
  dependencies: base_needs)
