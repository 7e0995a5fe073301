fabric_test = executable('fabric_test', 'window_test.cpp', dependencies: ranks_dep, override_options: test_options)
test('fabric', fabric_test, suite: 'fabric')
