collectives_test = executable('collectives_test',
  'agreement_test.cpp', 'combine_test.cpp', 'fixtures.cpp', 'movement_test.cpp', 'reduction_test.cpp',
  dependencies: [collectives_dep, ranks_dep], override_options: test_options)

foreach job : rank_configurations
  test('collectives-' + job['name'], launcher, args: job['args'] + [collectives_test], env: job['env'],
    kwargs: job['schedule'], timeout: 120, suite: ['collectives', 'core'])
endforeach

# Seeds 2 to 4 take the fabrics that have several hosts.
foreach placement : ['cyclic', 'uneven']
  test('collectives-simulated-' + placement, collectives_test,
    env: {'GDI_TEST_SEEDS': '2-4', 'GDI_TEST_RANKS': '5-9', 'GDI_TEST_PLACEMENT': placement},
    timeout: 120, suite: ['collectives', 'heavy'])
endforeach

# Beyond 32 ranks, most pairs take turns in shared rings.
test('collectives-simulated-many', collectives_test, env: {'GDI_TEST_SEEDS': '1-5', 'GDI_TEST_RANKS': '33-45'},
  timeout: 300, suite: ['collectives', 'heavy'])
