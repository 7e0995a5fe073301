ranks_dep = declare_dependency(
  link_with: static_library('ranks', 'ranks.cpp', 'simulated_ranks.cpp',
    include_directories: test_include, dependencies: [simulator_dep, gtest], override_options: test_options),
  include_directories: test_include,
  dependencies: [simulator_dep, gtest, gmock])

test('harness', find_program('harness_test.sh'),
  args: [gdi_command, executable('harness_probe', 'harness_probe.cpp', dependencies: ranks_dep,
    override_options: test_options)],
  env: {'GDI_PROVIDER': 'mapped'}, is_parallel: false, suite: 'fabric')
