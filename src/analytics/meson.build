analytics_sources = files(
  'projection/array.cpp',
  'projection/builder.cpp',
  'projection/find_vertex.cpp',
  'projection/grid.cpp',
  'projection/halo.cpp',
  'projection/id_order.cpp',
  'projection/numbering.cpp',
  'projection/projection.cpp',
  'projection/tickets.cpp',
  'projection/weights.cpp',

  'kernels/bfs.cpp',
  'kernels/cdlp.cpp',
  'kernels/khop.cpp',
  'kernels/lcc.cpp',
  'kernels/pagerank.cpp',
  'kernels/sssp.cpp',
  'kernels/wcc.cpp',

  'gcn/features.cpp',
  'gcn/model_file.cpp',
  'gcn/network.cpp',
  'gcn/targets.cpp',
  'gcn/training.cpp',
  'gcn/vertex_values.cpp',

  'results/listing.cpp',
  'results/ranking.cpp',
  'results/write_back.cpp',
)
# Optimising these under a sanitizer takes far longer than their tests do.
lazy_when_sanitized = get_option('b_sanitize') == 'none' ? [] : ['optimization=0']
# Apart, and without the engine's headers, so that Eigen is seldom compiled. Its buffers would not fit a small stack.
matrix_library = static_library('matrix', 'gcn/matrix.cpp',
  cpp_args: ['-DEIGEN_MPL2_ONLY', '-DEIGEN_STACK_ALLOCATION_LIMIT=16384'],
  include_directories: private_include,
  dependencies: dependency('eigen3', include_type: 'system'),
  override_options: lazy_when_sanitized)
# Fused multiply-adds would make the last bits of a result depend on the processor.
analytics_dep = declare_dependency(
  link_with: static_library('analytics', analytics_sources, cpp_args: '-ffp-contract=off', link_with: matrix_library,
    dependencies: engine_dep, override_options: lazy_when_sanitized),
  dependencies: engine_dep)
