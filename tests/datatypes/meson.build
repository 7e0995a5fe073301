test('datatypes', executable('datatypes_test', 'compare_test.cpp', 'convert_test.cpp', 'text_test.cpp',
  include_directories: test_include, dependencies: [engine_dep, gtest_main], override_options: test_options))
