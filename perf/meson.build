executable('index_scaling', 'index_scaling.cpp', dependencies: gdi_dep)
# Benchmarks. Each says at its top how to run it.
executable('bulk_load', 'bulk_load.cpp', dependencies: engine_dep, build_by_default: false)
