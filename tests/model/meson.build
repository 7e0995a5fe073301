# Debian's package has no pkg-config file.
rapidcheck = meson.get_compiler('cpp').find_library('rapidcheck', has_headers: 'rapidcheck.h',
  required: get_option('tests'))
if not rapidcheck.found()
  subdir_done()
endif

# The model takes more time than the library, so it is optimised a little.
model_test = executable('model_test', 'model_test.cpp', 'search.cpp',
  link_with: static_library('model',
    'catalog_commands.cpp', 'choices.cpp', 'graph_commands.cpp', 'lifetime.cpp', 'model.cpp', 'queries.cpp', 'run.cpp',
    'subject.cpp', 'values.cpp',
    include_directories: test_include, dependencies: api_dep, override_options: ['optimization=1']),
  dependencies: [api_dep, ranks_dep, rapidcheck], override_options: test_options)

# Name, ranks, cases and environment. Each has a seed of its own.
model_jobs = [
  ['mapped-1', 1, get_option('b_sanitize') == 'none' ? 250 : 80, {'GDI_PROVIDER': 'mapped'}],
  ['mapped-3', 3, 30, {'GDI_PROVIDER': 'mapped'}],
  ['tcp-3', 3, 4, {'GDI_PROVIDER': 'tcp'}],
]
if get_option('b_sanitize') != 'thread'
  model_jobs += [['simulated', 1, 8, {'GDI_TEST_SEEDS': '1-5', 'GDI_TEST_RANKS': '3'}]]
endif
model_seed = 0
foreach job : model_jobs
  foreach suffix, run : {'': [1, ['core']], '-long': [30, ['long', 'heavy']]}
    model_seed += 1
    test('model-' + job[0] + suffix, launcher,
      args: ['run', '-n', job[1].to_string(), '--', model_test, '--gtest_filter=Model.*'],
      env: job[3] + {'GDI_TEST_CASES': (job[2] * run[0]).to_string(), 'GDI_TEST_MODEL_SEED': model_seed.to_string()},
      kwargs: alone, timeout: 120 * run[0], suite: ['model'] + run[1])
  endforeach
endforeach
test('wrong-models', model_test, args: '--gtest_filter=WrongModel.*', timeout: 120, suite: 'model')
