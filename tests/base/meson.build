test('base', executable('base_test', 'hash_test.cpp', 'index_map_test.cpp', 'status_test.cpp',
  dependencies: [base_dep, gtest_main], override_options: test_options), suite: 'base')
