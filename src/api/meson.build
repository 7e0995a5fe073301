api_sources = files(
  'call.cpp',
  'edge_uids.cpp',
  'element_calls.cpp',
  'resolve.cpp',
  'results.cpp',
  'session.cpp',

  'analytics.cpp',
  'constraints.cpp',
  'databases.cpp',
  'datatypes.cpp',
  'edges.cpp',
  'errors.cpp',
  'gcn.cpp',
  'indexes.cpp',
  'initialization.cpp',
  'job.cpp',
  'labels.cpp',
  'loading.cpp',
  'lookup.cpp',
  'projections.cpp',
  'properties.cpp',
  'queries.cpp',
  'transactions.cpp',
  'vertices.cpp',
)
api_needs = [analytics_dep, queries_dep]
api_library = static_library('api', api_sources, dependencies: api_needs)
# For the command and the tests, which also reach below the public interface.
api_dep = declare_dependency(link_with: api_library, dependencies: api_needs)

exports = meson.current_source_dir() / 'exports.map'
libgdi = shared_library('gdi',
  link_whole: api_library,
  dependencies: api_needs,
  link_args: '-Wl,--version-script=' + exports,
  link_depends: exports,
  version: meson.project_version(),
  soversion: 0,
  install: true)
gdi_dep = declare_dependency(link_with: libgdi, include_directories: public_include)
meson.override_dependency('gdi', gdi_dep)

# Given by name, since the library as an object would bring its private dependencies along.
import('pkgconfig').generate(
  name: 'gdi',
  description: 'GDI-Fabric, a distributed transactional graph database',
  libraries: ['-L${libdir}', '-lgdi'],
  install_dir: get_option('libdir') / 'pkgconfig')
