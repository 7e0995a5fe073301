dht_dep = declare_dependency(
  link_with: static_library('dht', 'table.cpp', 'table_image.cpp', dependencies: bgdl_dep),
  dependencies: bgdl_dep)
