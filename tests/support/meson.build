ranks_dep = declare_dependency(
  link_with: static_library('ranks', 'ranks.cpp',
    include_directories: test_include, dependencies: [fabric_dep, gtest], override_options: test_options),
  include_directories: test_include,
  dependencies: [fabric_dep, gtest, gmock])
