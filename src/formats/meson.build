formats_needs = [
  base_dep,
  dependency('zlib', include_type: 'system'),
  dependency('libzstd', include_type: 'system'),
  dependency('iconv'),
]
formats_sources = files(
  'base64.cpp',
  'column_names.cpp',
  'edge_list.cpp',
  'encoding.cpp',
  'file.cpp',
  'head_sample.cpp',
  'input.cpp',
  'list_line.cpp',
  'list_plan.cpp',
  'list_scan.cpp',
  'scan.cpp',
  'spec_csv.cpp',
  'stream.cpp',
  'text.cpp',
  'window.cpp',
)
formats_dep = declare_dependency(
  link_with: static_library('formats', formats_sources, dependencies: formats_needs),
  dependencies: formats_needs)
