test('formats', executable('formats_test',
    'edge_list_test.cpp',
    'input_test.cpp',
    'spec_csv_test.cpp',
    'support.cpp',
    dependencies: [formats_dep, gtest_main, gmock], include_directories: test_include, override_options: test_options),
  suite: 'formats', timeout: 300)
