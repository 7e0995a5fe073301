executable('index_scaling', 'index_scaling.cpp', dependencies: gdi_dep)
executable('bulk_load', 'bulk_load.cpp', dependencies: engine_dep)
executable('kronecker_edges', 'kronecker_edges.cpp', dependencies: base_dep)
executable('reopening', 'reopening.cpp', dependencies: engine_dep)
