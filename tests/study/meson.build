# The command's own tests are in tests/tools.
study_test = executable('study_test', 'checks_test.cpp', 'machine_test.cpp', 'measurements_test.cpp',
  dependencies: [study_probes_dep, simulator_dep, gmock, gtest_main], override_options: test_options)
test('study-checks', study_test, timeout: 120, suite: 'simulator')
