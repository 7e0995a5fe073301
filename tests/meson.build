gtest = dependency('gtest', required: get_option('tests'))
gmock = dependency('gmock', required: get_option('tests'))
gtest_main = dependency('gtest_main', required: get_option('tests'))
if not (gtest.found() and gmock.found() and gtest_main.found())
  subdir_done()
endif

test_include = include_directories('.')
# Tests spend their time in the library, and take much longer to compile when fully optimised.
test_options = ['optimization=0']

subdir('base')
