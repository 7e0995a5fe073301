# Only libfabric's headers: ofi/library.cpp loads it when a job needs it.
libfabric = dependency('libfabric', version: '>=1.11', include_type: 'system')
fabric_needs = [
  base_dep,
  dependency('hwloc', version: '>=2.1', include_type: 'system'),
  dependency('pmix', include_type: 'system'),
  libfabric.partial_dependency(compile_args: true, includes: true),
  meson.get_compiler('cpp').find_library('dl', required: false),
]
fabric_sources = files(
  'bootstrap.cpp', 'launch_board.cpp', 'pmix_client.cpp',
  'board.cpp', 'courier.cpp', 'exchange.cpp', 'job.cpp', 'link.cpp', 'network.cpp', 'options.cpp', 'profile.cpp',
  'provider_choice.cpp', 'survey.cpp', 'transport.cpp', 'waiter.cpp', 'watchdog.cpp', 'window.cpp', 'wire.cpp',
  'native/cpu_set.cpp', 'native/host.cpp', 'native/interfaces.cpp', 'native/local_memory.cpp', 'native/platform.cpp',
  'native/segment.cpp', 'native/topology.cpp',
  'ofi/description.cpp', 'ofi/device.cpp', 'ofi/discovery.cpp', 'ofi/endpoint.cpp', 'ofi/library.cpp', 'ofi/query.cpp',
  'ofi/quirks.cpp', 'ofi/region.cpp')
fabric_dep = declare_dependency(
  link_with: static_library('fabric', fabric_sources, dependencies: fabric_needs,
    cpp_args: '-DGDI_LIBFABRIC_DIR="@0@"'.format(libfabric.get_variable(pkgconfig: 'libdir'))),
  dependencies: fabric_needs)
