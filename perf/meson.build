executable('index_scaling', 'index_scaling.cpp', dependencies: gdi_dep)
