fabric_test = executable('fabric_test', 'atomics_test.cpp', 'job_test.cpp', 'window_test.cpp',
  dependencies: ranks_dep, override_options: test_options)

foreach job : rank_configurations
  test('fabric-' + job['name'], launcher, args: job['args'] + [fabric_test], env: job['env'],
    kwargs: job['schedule'], timeout: 120, suite: ['fabric', 'core', 'threads'])
endforeach

# What RDMA hardware would demand, over a software provider.
foreach name, job : {
  'like-verbs': ['tcp', '1', 'unconfirmed_delivery,basic_registration,tight_limits'],
  'like-cxi': ['tcp', '2', 'nic_atomics'],
}
  test('fabric-' + name, launcher, args: ['run', '-n', '3', '--', fabric_test],
    env: {'GDI_PROVIDER': job[0], 'GDI_TEST_HOSTS': job[1], 'GDI_TEST_QUIRKS': job[2]},
    kwargs: alone, timeout: 120, suite: ['fabric', 'core', 'threads'])
endforeach

# These fork their own ranks, which a process that has joined a launcher's job cannot do.
fabric_forked_test = executable('fabric_forked_test', 'forked.cpp', 'gate_test.cpp', 'loss_test.cpp',
  'placement_test.cpp', 'seam_test.cpp', 'start_test.cpp',
  include_directories: test_include, dependencies: [fabric_dep, gmock, gtest_main], override_options: test_options)
test('fabric-forked', fabric_forked_test, args: '--gtest_filter=-Long*', kwargs: alone, timeout: 180,
  suite: ['fabric', 'threads'])
test('fabric-silences', fabric_forked_test, args: '--gtest_filter=Long*', kwargs: alone, timeout: 180,
  suite: ['fabric', 'long'])

test('providers-command', find_program('providers_test.py'), args: gdi_command, suite: 'fabric')
