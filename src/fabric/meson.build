fabric_needs = [base_dep, dependency('pmix', include_type: 'system')]
fabric_sources = files(
  'bootstrap.cpp', 'launch_board.cpp', 'pmix_client.cpp',
  'board.cpp', 'courier.cpp', 'job.cpp', 'link.cpp', 'network.cpp', 'options.cpp', 'profile.cpp',
  'provider_choice.cpp', 'transport.cpp', 'waiter.cpp', 'watchdog.cpp', 'window.cpp', 'wire.cpp',
  'native/host.cpp', 'native/platform.cpp', 'native/segment.cpp',
  'ofi/endpoint.cpp')
fabric_dep = declare_dependency(
  link_with: static_library('fabric', fabric_sources, dependencies: fabric_needs),
  dependencies: fabric_needs)
