dht_test = executable('dht_test', 'table_race_test.cpp', 'table_test.cpp',
  dependencies: [dht_dep, collectives_dep, ranks_dep], override_options: test_options)

foreach job : rank_configurations
  test('dht-' + job['name'], gdi_command, args: job['args'] + [dht_test], env: job['env'],
    kwargs: job['schedule'], timeout: 120, suite: 'dht')
endforeach
