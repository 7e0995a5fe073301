# The thread sanitizer refuses two libraries named libfabric.
if get_option('b_sanitize') == 'thread'
  subdir_done()
endif

# The version of the symbols that take an fi_info, as src/fabric/ofi/library.cpp asks for it.
info_version = 'FABRIC_1.3'
foreach since, name : {'1.20': 'FABRIC_1.7', '2.0': 'FABRIC_1.8', '2.5': 'FABRIC_1.9'}
  if libfabric.version().version_compare('>=' + since)
    info_version = name
  endif
endforeach
strict_exports = configure_file(input: 'exports.map.in', output: 'exports.map',
  configuration: {'INFO_VERSION': info_version})
strict_libfabric = shared_library('fabric',
  'cards.cpp', 'domain.cpp', 'library.cpp', 'port.cpp', 'regions.cpp', 'transfers.cpp',
  soversion: 1,
  cpp_args: '-DGDI_REAL_LIBFABRIC="@0@/libfabric.so.1"'.format(libfabric.get_variable(pkgconfig: 'libdir')),
  dependencies: [libfabric.partial_dependency(compile_args: true, includes: true),
                 meson.get_compiler('cpp').find_library('dl', required: false)],
  link_args: '-Wl,--version-script=' + meson.current_build_dir() / 'exports.map',
  link_depends: strict_exports,
  override_options: test_options)

strict_test = executable('strict_test', '../forked.cpp', 'hardware_test.cpp', 'rules_test.cpp',
  cpp_args: '-DGDI_STRICT_LIBFABRIC="@0@"'.format(strict_libfabric.full_path()),
  include_directories: test_include, dependencies: [fabric_dep, gmock, gtest_main], override_options: test_options)
test('strict', strict_test, depends: strict_libfabric, kwargs: alone, timeout: 180, suite: ['fabric', 'heavy'])

foreach nic, provider : {'cxi': 'cxi', 'cxi-own-keys': 'cxi', 'efa': 'efa', 'raw': 'raw'}
  # Three ranks on two hosts mix the mapped path with the provider.
  strict_env = environment(
    {'GDI_TEST_NIC': nic, 'GDI_PROVIDER': provider, 'GDI_TEST_HOSTS': '2', 'GDI_TEST_SCALE': '5'})
  strict_env.prepend('LD_LIBRARY_PATH', meson.current_build_dir())
  # This one differs from cxi in its keys alone.
  chosen = nic == 'cxi-own-keys' ? 'Atomics.Yield*:Window.Several*' : '-Unpinned*'
  test('strict-fabric-' + nic, gdi_command, args: ['run', '-n', '3', '--', fabric_test, '--gtest_filter=' + chosen],
    env: strict_env, depends: strict_libfabric, kwargs: alone, timeout: 120,
    suite: nic == 'raw' ? 'fabric' : ['fabric', 'heavy'])
  test('strict-transactions-' + nic, gdi_command,
    args: ['run', '-n', '3', '--', checkers_test, '--gtest_filter=TransactionRace.*'],
    env: strict_env, depends: strict_libfabric, kwargs: alone, timeout: 300,
    suite: ['checkers', 'heavy'] + (nic in ['cxi', 'efa'] ? [] : ['long']))
endforeach

test('strict-providers-command', find_program('../providers_test.py'), args: [gdi_command, meson.current_build_dir()],
  depends: strict_libfabric, suite: ['fabric', 'heavy'])
