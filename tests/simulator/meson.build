# Optimised like the library, unlike the tests, since simulated tests spend their time here.
simulator_dep = declare_dependency(
  link_with: static_library('simulator',
    'fiber.cpp', 'launcher.cpp', 'machine.cpp', 'memory.cpp', 'pace.cpp', 'scheduler.cpp', 'simulator.cpp', 'wires.cpp',
    include_directories: test_include, dependencies: [fabric_dep, boost_context]),
  include_directories: test_include,
  dependencies: [fabric_dep, boost_context])

simulator_test = executable('simulator_test', 'faults_test.cpp', 'loss_test.cpp', 'scale_test.cpp', 'scheduler_test.cpp',
  dependencies: [simulator_dep, collectives_dep, gmock, gtest_main], override_options: test_options)
test('simulator', simulator_test, args: '--gtest_filter=-Large*', timeout: 120, suite: 'simulator')
test('simulator-large', simulator_test, args: '--gtest_filter=Large*', timeout: 300, suite: ['simulator', 'heavy'])
