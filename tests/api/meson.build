# Every call of a specified function passes a wrapper that notes its outcome; see tests/packaging/functions_test.py.
call_recorder = find_program('call_recorder.py')
recorder_source = custom_target('call_recorder', input: meson.project_source_root() / 'include/gdi.h',
  output: 'call_recorder.cpp', capture: true, command: [call_recorder, 'source', '@INPUT@'])
recorder_dep = declare_dependency(
  link_with: static_library('call_recorder', recorder_source, include_directories: public_include,
    override_options: test_options + ['unity=off']),
  link_args: run_command(call_recorder, 'flags', meson.project_source_root() / 'include/gdi.h', check: true)
    .stdout().split())

api_fixture_dep = declare_dependency(
  link_with: static_library('api_fixture', 'fixture.cpp',
    include_directories: test_include, dependencies: [api_dep, ranks_dep], override_options: test_options),
  dependencies: [recorder_dep, api_dep, ranks_dep])

api_test = executable('api_test',
  'budgets_test.cpp',
  'catalog_test.cpp',
  'collectives_test.cpp',
  'constraints_test.cpp',
  'datatypes_test.cpp',
  'edge_uids_test.cpp',
  'edges_test.cpp',
  'elements_test.cpp',
  'ids_test.cpp',
  'indexes_test.cpp',
  'progress_test.cpp',
  'rewrites_test.cpp',
  'transactions_test.cpp',
  dependencies: api_fixture_dep, override_options: test_options)

foreach job : rank_configurations
  test('api-' + job['name'], gdi_command, args: job['args'] + [api_test, '--gtest_filter=-Large*'], env: job['env'],
    kwargs: job['schedule'], timeout: 300,
    suite: job['name'] in ['sockets-2', 'shm-3', 'mapped-8', 'tcp-8', 'shm-8'] ? ['api', 'long'] : 'api')
endforeach
test('api-large', gdi_command, args: ['run', '-n', '2', '--', api_test, '--gtest_filter=Large*'],
  env: {'GDI_PROVIDER': 'shm'}, kwargs: alone, timeout: 300, suite: ['api', 'heavy'])

# GDI_Init works once in a process.
lifecycle_test = executable('lifecycle_test', 'lifecycle_test.cpp',
  dependencies: [recorder_dep, api_dep, gtest_main], override_options: test_options)
test('lifecycle-alone', lifecycle_test, suite: 'api')
test('lifecycle-tcp-3', gdi_command, args: ['run', '-n', '3', '--provider', 'tcp', '--', lifecycle_test],
  kwargs: alone, suite: 'api')
