benchmarks = {
  'bare_fabric': [libfabric],
  'bulk_load': [engine_dep],
  'collectives': [collectives_dep],
  'csv_import': [api_dep, oltp_dep, declare_dependency(include_directories: '../tools/gdi')],
  'index_scaling': [gdi_dep],
  'kronecker_edges': [base_dep],
  'one_sided': [collectives_dep],
  'reopening': [engine_dep],
}
# This folder must stay off the include path, where the script compare would hide <compare>.
foreach name, needs : benchmarks
  executable(name, name + '.cpp', dependencies: needs, implicit_include_directories: false)
endforeach
