bulk_test = executable('bulk_test',
  'csv_loaders_test.cpp',
  'generator_test.cpp',
  'loader_test.cpp',
  'rewrite_test.cpp',
  'support.cpp',
  dependencies: api_fixture_dep, override_options: test_options)

foreach job : rank_configurations
  if job['provider'] == 'mapped' or job['name'] in ['sockets-2', 'shm-3', 'tcp-4-on-2-hosts']
    filter = job['name'] == 'mapped-3' ? '*' : '-Large*'
    test('bulk-' + job['name'], gdi_command, args: job['args'] + [bulk_test, '--gtest_filter=' + filter],
      env: job['env'], kwargs: job['schedule'], timeout: 300, suite: 'bulk')
  endif
endforeach
