# Links the shared library alone, as a user's program does.
cpp_test = executable('cpp_test', 'main.cpp', 'database_test.cpp', 'gcn_test.cpp', 'graph_test.cpp', 'index_test.cpp',
  'job_test.cpp', 'projection_test.cpp', 'queries_test.cpp', 'transact_test.cpp', 'values_test.cpp',
  include_directories: test_include, dependencies: [gdi_dep, gtest, gmock], override_options: test_options)

foreach job : rank_configurations
  if job['name'] in ['mapped-1', 'mapped-3', 'tcp-2']
    test('cpp-' + job['name'], gdi_command, args: job['args'] + [cpp_test], env: job['env'], kwargs: job['schedule'],
      timeout: 120, suite: 'cpp')
  endif
endforeach
