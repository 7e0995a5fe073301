test('formats', executable('formats_test',
    'data_sets_test.cpp',
    'edge_list_test.cpp',
    'fuzz_targets.cpp',
    'fuzz_targets_test.cpp',
    'graph_support.cpp',
    'inference_test.cpp',
    'input_test.cpp',
    'spec_csv_test.cpp',
    'support.cpp',
    'table_test.cpp',
    'writers_test.cpp',
    dependencies: [formats_dep, fabric_dep, gtest_main, gmock, dependency('nlohmann_json', include_type: 'system')],
    include_directories: test_include, override_options: test_options),
  suite: ['formats', 'core'], timeout: 300)

test('formats-fuzz', find_program('fuzz.sh'), args: [meson.current_build_dir() / 'fuzz'],
  suite: ['formats', 'long'], kwargs: alone, timeout: 0)
