scale_counts = executable('scale_counts', 'job_counts.cpp', 'scale_counts.cpp', 'transaction_counts.cpp',
  include_directories: command_include,
  dependencies: [api_dep, oltp_dep, simulator_dep, dependency('nlohmann_json', include_type: 'system')],
  override_options: test_options)

test('scale-counts', find_program('../../tests/simulator/scale_counts_test.py'), args: scale_counts, timeout: 120,
  suite: ['simulator', 'heavy'])
