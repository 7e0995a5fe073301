# Simulated runs spend much of their time here, so these are optimised a little.
workloads_dep = declare_dependency(
  link_with: static_library('workloads',
    'absence.cpp', 'arena.cpp', 'client.cpp', 'cycles.cpp', 'dependencies.cpp', 'editor.cpp', 'history.cpp',
    'lists.cpp', 'mixtures.cpp', 'transfers.cpp',
    dependencies: [api_dep, ranks_dep], override_options: ['optimization=1']),
  dependencies: [api_dep, ranks_dep])

checkers_test = executable('checkers_test',
  'audit_test.cpp', 'death_test.cpp', 'history_test.cpp', 'workloads_test.cpp',
  dependencies: workloads_dep, override_options: test_options)

foreach job : rank_configurations
  test('checkers-' + job['name'], launcher, args: job['args'] + [checkers_test, '--gtest_filter=-Simulated*'],
    env: job['env'], kwargs: job['schedule'], timeout: 300, suite: ['checkers', 'core'])
endforeach

test('simulated-deaths', checkers_test, args: '--gtest_filter=Simulated*', timeout: 120,
  suite: ['checkers', 'core'])
test('simulated-contention', checkers_test, args: '--gtest_filter=Contention.*',
  env: {'GDI_TEST_SEEDS': '1-50', 'GDI_TEST_RANKS': '8'}, timeout: 120, suite: ['checkers', 'heavy'])

seeds = find_program(meson.project_source_root() / 'tools/seeds')
racing = [bgdl_test, dht_test, checkers_test]
test('seeds', seeds, depends: racing, timeout: 600, suite: 'checkers',
  args: ['-C', meson.project_build_root(), '--fresh'] + (get_option('b_sanitize') == 'none' ? [] : ['1', '30']))
test('ten-thousand-seeds', seeds, args: ['-C', meson.project_build_root(), '1', '10000'], depends: racing,
  timeout: 7200, suite: ['checkers', 'long', 'heavy'])
test('faults', find_program(meson.project_source_root() / 'tools/faults'), timeout: 3600, kwargs: alone,
  suite: ['checkers', 'long', 'heavy'])

test('ten-million-cycles', gdi_command, args: ['run', '-n', '2', '--', checkers_test, '--gtest_filter=Cycles.*'],
  env: {'GDI_PROVIDER': 'mapped', 'GDI_TEST_SCALE': '100000'}, kwargs: alone, timeout: 1800,
  suite: ['checkers', 'long'])

casualty = executable('casualty', 'casualty.cpp', 'client.cpp',
  include_directories: test_include, dependencies: api_dep, override_options: test_options)
foreach name, run : {
  'failures': [['DeathTest', 'DisagreementTest', 'StopTest'], []],
  'long-computation': [['LongComputationTest'], ['long']],
}
  test(name, find_program('python3'), args: ['-B', files('failure_test.py')] + run[0],
    env: {'GDI_TEST_COMMAND': gdi_command.full_path(), 'GDI_TEST_PROBE': probe.full_path(),
          'GDI_TEST_CASUALTY': casualty.full_path(), 'PYTHONPATH': meson.project_source_root() / 'tests/tools'},
    depends: [gdi_command, casualty], kwargs: alone, timeout: 300, suite: ['checkers'] + run[1])
endforeach
