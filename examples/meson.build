# Each uses only the installed headers and the shared library.
examples = {'first_c': executable('first_c', 'first.c', dependencies: gdi_dep, c_args: '-pedantic-errors')}
foreach name : ['convolution', 'cores', 'first', 'friends', 'red_cars']
  examples += {name: executable(name, name + '.cpp', dependencies: gdi_dep, override_options: ['optimization=0'])}
endforeach
