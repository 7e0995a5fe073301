bgdl_test = executable('bgdl_test', 'free_list_test.cpp', 'lock_word_test.cpp', 'pool_race_test.cpp', 'pool_test.cpp',
  dependencies: [bgdl_dep, collectives_dep, ranks_dep], override_options: test_options)

foreach job : rank_configurations
  test('bgdl-' + job['name'], gdi_command, args: job['args'] + [bgdl_test], env: job['env'],
    kwargs: job['schedule'], timeout: 120, suite: 'bgdl')
endforeach
