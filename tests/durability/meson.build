ledger_dep = declare_dependency(
  link_with: static_library('ledger', 'image.cpp', 'ledger.cpp',
    include_directories: test_include, dependencies: engine_dep, override_options: ['optimization=1']),
  include_directories: test_include,
  dependencies: engine_dep)

# Its ranks are simulated, so that one test can reopen a database on other numbers of them.
durability_test = executable('durability_test',
  'damage_test.cpp', 'faults_test.cpp', 'interface_test.cpp', 'memory_disk.cpp', 'reopening_test.cpp', 'visit.cpp',
  dependencies: [ledger_dep, api_dep, simulator_dep, gmock, gtest_main], override_options: test_options)
fixtures = {'GDI_TEST_FIXTURES': meson.current_source_dir() / 'fixtures'}
test('durability', durability_test, args: '--gtest_filter=-Long*', env: fixtures, timeout: 300,
  suite: ['durability', 'core'])
test('durability-sweeps', durability_test, args: '--gtest_filter=Long*', timeout: 1200, suite: ['durability', 'long'])

victim = executable('victim', 'victim.cpp', dependencies: ledger_dep, override_options: test_options)
foreach name, run : {'kills': ['18', []], 'two-hundred-kills': ['200', ['long']]}
  test(name, find_program('python3'), args: ['-B', files('kill_test.py')],
    env: {'GDI_TEST_COMMAND': gdi_command.full_path(), 'GDI_TEST_PROBE': probe.full_path(),
          'GDI_TEST_VICTIM': victim.full_path(), 'GDI_TEST_ROUNDS': run[0],
          'PYTHONPATH': meson.project_source_root() / 'tests/tools'},
    depends: [gdi_command, victim], kwargs: alone, timeout: 900, suite: ['durability'] + run[1])
endforeach
