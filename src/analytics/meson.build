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

  'results/listing.cpp',
  'results/ranking.cpp',
  'results/write_back.cpp',
)
# Fused multiply-adds would make the last bits of a result depend on the processor.
analytics_dep = declare_dependency(
  link_with: static_library('analytics', analytics_sources, cpp_args: '-ffp-contract=off', dependencies: engine_dep),
  dependencies: engine_dep)
