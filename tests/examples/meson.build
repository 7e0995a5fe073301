expect_output = find_program('expect_output.sh')
foreach name, program : examples
  expected = files((name == 'first_c' ? 'first' : name) + '.txt')
  foreach ranks : ['1', '3']
    test('example-@0@-@1@'.format(name, ranks), expect_output,
      args: [expected, gdi_command, 'run', '-n', ranks, '--', program], kwargs: alone, suite: 'examples')
  endforeach
endforeach
