analytics_test = executable('analytics_test',
  'gcn_test.cpp',
  'interface_test.cpp',
  'kernels_test.cpp',
  'model.cpp',
  'projection_test.cpp',
  'published_test.cpp',
  'results_test.cpp',
  'stored.cpp',
  dependencies: api_fixture_dep, override_options: test_options)

foreach job : rank_configurations
  if job['name'] in ['mapped-1', 'mapped-2', 'mapped-3', 'mapped-8', 'tcp-1', 'tcp-2', 'shm-3', 'shm-8', 'simulated']
    test('analytics-' + job['name'], gdi_command, args: job['args'] + [analytics_test], env: job['env'],
      kwargs: job['schedule'], timeout: 300, suite: 'analytics')
  endif
endforeach
