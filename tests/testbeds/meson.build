# A version manager's wrapper takes long to start under emulation.
bed_python = find_program('/usr/bin/python3', 'python3')

# Each runs inside its test bed, whose script skips it where privileges or packages are missing.
foreach bed : ['slurm', 'verbs']
  foreach form, suites : {'short': ['testbeds', 'heavy'], 'full': ['long', 'heavy']}
    test(form == 'short' ? bed : bed + '-in-full', find_program(meson.project_source_root() / 'tools/testbeds' / bed),
      args: [bed_python.full_path(), '-B', files(bed + '_test.py'), '-v'],
      env: {'GDI_TEST_COMMAND': gdi_command.full_path(), 'GDI_TEST_PROBE': probe.full_path(),
            'GDI_TEST_FABRIC_TEST': fabric_test.full_path(), 'GDI_TEST_CHECKERS': checkers_test.full_path(),
            'GDI_TEST_VICTIM': victim.full_path(), 'GDI_TEST_FORM': form,
            'PYTHONPATH': meson.project_source_root() / 'tests/tools'},
      depends: [gdi_command, probe, fabric_test, checkers_test, victim], kwargs: alone, timeout: 900, suite: suites)
  endforeach
endforeach

test('testbed-scripts', find_program('python3'), args: ['-B', files('scripts_test.py'), '-v'],
  env: {'GDI_TEST_COMMAND': gdi_command.full_path(), 'GDI_TEST_PROBE': probe.full_path(),
        'PYTHONPATH': meson.project_source_root() / 'tests/tools'},
  kwargs: alone, timeout: 300, suite: ['long', 'heavy'])
