test('functions', find_program('python3'),
  args: ['-B', files('functions_test.py'), libgdi, gdi_command, api_test, bulk_test, lifecycle_test],
  is_parallel: false, timeout: 300, suite: ['packaging', 'heavy'])
test('install', find_program('python3'), args: ['-B', files('install_test.py')],
  is_parallel: false, timeout: 1800, suite: ['packaging', 'long'])
