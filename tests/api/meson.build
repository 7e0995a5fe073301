api_fixture_dep = declare_dependency(
  link_with: static_library('api_fixture', 'fixture.cpp',
    include_directories: test_include, dependencies: [api_dep, ranks_dep], override_options: test_options),
  dependencies: [api_dep, ranks_dep])

api_test = executable('api_test',
  'budgets_test.cpp',
  'catalog_test.cpp',
  'collectives_test.cpp',
  'constraints_test.cpp',
  'datatypes_test.cpp',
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
    is_parallel: false, timeout: 300, suite: 'api')
endforeach
test('api-large', gdi_command, args: ['run', '-n', '2', '--', api_test, '--gtest_filter=Large*'],
  env: {'GDI_PROVIDER': 'shm'}, is_parallel: false, timeout: 300, suite: ['api', 'heavy'])
