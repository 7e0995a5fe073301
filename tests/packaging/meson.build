test('functions', find_program('python3'),
  args: ['-B', files('functions_test.py'), libgdi, gdi_command, api_test, bulk_test, lifecycle_test],
  kwargs: alone, timeout: 300, suite: ['packaging', 'heavy'])
test('snippets', find_program('python3'),
  args: ['-B', files('snippets_test.py'), meson.get_compiler('cpp').cmd_array()],
  timeout: 120, suite: ['packaging', 'heavy'])
test('install', find_program('python3'), args: ['-B', files('install_test.py')],
  kwargs: alone, timeout: 1800, suite: ['packaging', 'long'])
