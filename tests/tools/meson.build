# Tests of the command, in Python. Each NAME is the file NAME_test.py; see support.py.
command_tests = [
  'algo',
  'bench_fabric',
  'bench_oltp',
  'bi2',
  'bootstrap',
  'command',
  'database',
  'export',
  'gcn',
  'import',
  'info',
  'launcher',
  'perf',
  'progress',
  'scripts',
]

probe = executable('probe', 'probe.cpp', dependencies: command_dep, override_options: test_options)

# Each starts many jobs, which is slow under the sanitizers, so only a few run there.
foreach name : command_tests
  test(name, find_program('python3'), args: ['-B', files(name + '_test.py')],
    env: {'GDI_TEST_COMMAND': gdi_command.full_path(), 'GDI_TEST_PROBE': probe.full_path()},
    depends: [gdi_command, probe], suite: name in ['bench_oltp', 'launcher'] ? 'tools' : ['tools', 'heavy'], timeout: 300)
endforeach

foreach name, suite : {'Quick': 'heavy', 'Long': 'long'}
  test('data_sets-' + name.to_lower(), find_program('python3'), args: ['-B', files('data_sets_test.py'), name + 'Test'],
    env: {'GDI_TEST_COMMAND': gdi_command.full_path(), 'GDI_TEST_PROBE': probe.full_path()},
    depends: gdi_command, suite: ['tools', suite], timeout: 600)
endforeach

study_tests = {
  'study': ['study_test.py', ['RunTest', 'FailureTest', 'MergeTest'], []],
  'study-slow': ['study_test.py', ['SlowFailureTest'], ['long']],
  'study-browser': ['study_browser_test.py', [], ['long']],
}
foreach name, run : study_tests
  test(name, find_program('python3'), args: ['-B', files(run[0]), run[1]],
    env: {'GDI_TEST_COMMAND': gdi_command.full_path(), 'GDI_TEST_PROBE': probe.full_path()},
    depends: gdi_command, suite: ['tools', 'heavy'] + run[2], timeout: 300)
endforeach
