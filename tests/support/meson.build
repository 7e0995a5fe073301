ranks_dep = declare_dependency(
  link_with: static_library('ranks', 'ranks.cpp', 'simulated_ranks.cpp',
    include_directories: test_include, dependencies: [simulator_dep, gtest], override_options: test_options),
  include_directories: test_include,
  dependencies: [simulator_dep, gtest, gmock])

harness_probe = executable('harness_probe', 'harness_probe.cpp', dependencies: ranks_dep,
  override_options: test_options)
test('harness', find_program('harness_test.sh'), args: [gdi_command, harness_probe],
  env: {'GDI_PROVIDER': 'mapped'}, kwargs: alone, suite: 'fabric')
test('harness-simulated', find_program('simulated_harness_test.sh'), args: harness_probe, suite: 'simulator')
