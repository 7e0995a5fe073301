project('gdi-fabric', 'c', 'cpp',
  version: '0.1.0',
  license: 'BSD-3-Clause',
  meson_version: '>=0.61',
  default_options: ['cpp_std=c++20', 'c_std=c99', 'warning_level=3', 'buildtype=release', 'unity_size=1000'])

add_project_arguments('-Wshadow', '-DGDI_VERSION="@0@"'.format(meson.project_version()), language: ['c', 'cpp'])
add_project_arguments('-fvisibility=hidden', '-fvisibility-inlines-hidden', language: 'cpp')
# False alarms of GCC. In a unity build it takes every source for a header, and then objects to members of file-local
# types. At -O3 it sees an overflow inside fmt 9 wherever fmt::join is used, and an overlap where strings are joined.
add_project_arguments(
  meson.get_compiler('cpp').get_supported_arguments('-Wno-subobject-linkage', '-Wno-stringop-overflow'),
  language: 'cpp')
if get_option('optimization') == '3'
  add_project_arguments(meson.get_compiler('cpp').get_supported_arguments('-Wno-restrict'), language: 'cpp')
endif

public_include = include_directories('include')
private_include = include_directories('include', 'src')

install_subdir('include', install_dir: get_option('includedir'), strip_directory: true)

subdir('src')
subdir('tools')
if get_option('tests').require(not meson.is_subproject()).allowed()
  subdir('examples')
  subdir('perf')
  subdir('tests')
  # It runs in the simulator, whose fibers the thread sanitizer cannot follow.
  if is_variable('simulator_dep') and get_option('b_sanitize') != 'thread'
    subdir('perf/scale')
  endif
endif
