gtest = dependency('gtest', required: get_option('tests'))
gmock = dependency('gmock', required: get_option('tests'))
gtest_main = dependency('gtest_main', required: get_option('tests'))
boost_context = dependency('boost', modules: 'context', include_type: 'system', required: get_option('tests'))
if not (gtest.found() and gmock.found() and gtest_main.found() and boost_context.found())
  subdir_done()
endif

test_include = include_directories('.')
# Tests spend their time in the library, and take much longer to compile when fully optimised.
test_options = ['optimization=0']

# The suites `core` and `threads` are what CI runs under the sanitizers. Their tests start jobs through `launcher`, which
# spares those builds the rest of the command.
launcher = gdi_command
if get_option('b_sanitize') != 'none'
  launcher = executable('launcher', '../tools/gdi/main.cpp', '../tools/gdi/commands/run.cpp',
    cpp_args: '-DGDI_SUBCOMMANDS=GDI_SUBCOMMAND(run)', dependencies: command_dep, override_options: test_options)
endif

# For a test that needs both cores. These come last, so that the others run side by side.
alone = {'is_parallel': false, 'priority': -1}

# The jobs on which every layer's tests run. A folder loops over them:
#   test('NAME-' + job['name'], gdi_command, args: job['args'] + [PROGRAM], env: job['env'], kwargs: job['schedule'])
rank_configurations = []
foreach job : [['mapped', 1], ['mapped', 2], ['mapped', 3], ['mapped', 8], ['sockets', 2], ['sockets', 3],
               ['tcp', 1], ['tcp', 2], ['tcp', 8], ['shm', 3], ['shm', 8], ['tcp', 4, 2]]
  hosts = job.get(2, 1)
  # The address sanitizer is slow, and the simulator takes the same code through more interleavings.
  if get_option('b_sanitize').startswith('address') and job not in [['mapped', 1], ['mapped', 3], ['tcp', 2]]
    continue
  endif
  # The thread sanitizer sees one process at a time, so more ranks show it nothing more.
  if get_option('b_sanitize') == 'thread' and job[1] == 8
    continue
  endif
  rank_configurations += {
    'name': '@0@-@1@'.format(job[0], job[1]) + (hosts > 1 ? '-on-@0@-hosts'.format(hosts) : ''),
    'provider': job[0],
    'ranks': job[1],
    'schedule': job[1] == 1 ? {} : alone,
    'args': ['run', '-n', job[1].to_string(), '--'],
    'env': {'GDI_PROVIDER': job[0], 'GDI_TEST_HOSTS': hosts.to_string(),
            'GDI_TEST_SCALE': job[0] == 'mapped' ? '100' : '10'},
  }
endforeach
# One process simulates 2 to 8 ranks. Five seeds in a row take every simulated fabric once.
# The thread sanitizer cannot follow its fibers, and would find no threads there.
if get_option('b_sanitize') != 'thread'
  rank_configurations += {
    'name': 'simulated',
    'provider': 'simulated',
    'ranks': 1,
    'schedule': {},
    'args': ['run', '-n', '1', '--'],
    'env': {'GDI_TEST_SEEDS': get_option('b_sanitize') == 'none' ? '1-5' : '1-2'},
  }
endif

subdir('simulator')
subdir('support')
subdir('base')
subdir('fabric')
subdir('collectives')
subdir('formats')
subdir('bgdl')
subdir('dht')
subdir('api')
subdir('datatypes')
subdir('cpp')
subdir('examples')
subdir('analytics')
subdir('gdi/bulk')
subdir('tools')
subdir('study')
subdir('checkers')
subdir('fabric/strict')
subdir('model')
subdir('durability')
subdir('packaging')
subdir('testbeds')
