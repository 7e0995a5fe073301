# The gdi command. A subcommand NAME is the file gdi/commands/NAME.cpp; the help lists them in this order.
subcommands = [
  'run',
  'providers',
  'import',
  'generate',
  'export',
  'algo',
  'info',
  'get',
  'check',
  'bench_oltp',
  'bench_olap',
  'bench_fabric',
  'study',
]
oltp_dep = declare_dependency(
  link_with: static_library('oltp', 'gdi/oltp/workload.c', include_directories: public_include),
  dependencies: meson.get_compiler('c').find_library('m'))
# What the subcommands use, and their other sources.
subcommand_needs = [
  analytics_dep,
  formats_dep,
  oltp_dep,
  api_dep,
  dependency('nlohmann_json', include_type: 'system'),
]
subcommand_sources = files(
  'gdi/algo/algorithms.cpp',
  'gdi/algo/bi2_run.cpp',
  'gdi/algo/gcn_run.cpp',
  'gdi/algo/output_file.cpp',
  'gdi/algo/report.cpp',
  'gdi/census.cpp',
  'gdi/database_output.cpp',
  'gdi/file_flags.cpp',
  'gdi/graph_input.cpp',
  'gdi/graph_rows.cpp',
  'gdi/load_report.cpp',
  'gdi/storage_flags.cpp',
)

command_include = include_directories('gdi')

# CLI11 is slow to optimise, and runs once.
command_parser = static_library('command_parser', 'gdi/parser.cpp',
  include_directories: command_include,
  dependencies: [base_dep, dependency('CLI11', include_type: 'system')],
  override_options: ['optimization=0'])

# All but the subcommands, so that tests can bring their own.
command_dep = declare_dependency(
  link_with: [command_parser, static_library('command',
    'gdi/command.cpp',
    'gdi/flags.cpp',
    'gdi/launcher/cores.cpp',
    'gdi/launcher/launcher.cpp',
    'gdi/launcher/leftovers.cpp',
    'gdi/launcher/output.cpp',
    'gdi/launcher/pmix_server.cpp',
    'gdi/launcher/posix.cpp',
    'gdi/launcher/signals.cpp',
    'gdi/launcher/spawn.cpp',
    'gdi/launcher/supervisor.cpp',
    'gdi/launcher/terminal.cpp',
    'gdi/launcher/verdict.cpp',
    'gdi/progress.cpp',
    include_directories: command_include,
    dependencies: [fabric_dep, dependency('pmix', include_type: 'system'), dependency('hwloc', include_type: 'system')],
    override_options: ['optimization=1'])],
  include_directories: command_include,
  dependencies: fabric_dep)

# The study, in parts that compile apart: what is timed, the JSON library, and the rest with its subcommands.
study_subcommands = ['bench_fabric', 'study']
study_probes_dep = declare_dependency(
  link_with: static_library('study_probes',
    'gdi/study/bench.cpp',
    'gdi/study/checks.cpp',
    'gdi/study/figures.cpp',
    'gdi/study/machine.cpp',
    'gdi/study/measurements.cpp',
    'gdi/study/pairing.cpp',
    include_directories: command_include, dependencies: collectives_dep),
  include_directories: command_include,
  dependencies: collectives_dep)
study_json = static_library('study_json', 'gdi/study/json.cpp',
  include_directories: command_include,
  dependencies: [base_dep, dependency('nlohmann_json', include_type: 'system')],
  override_options: ['optimization=1'])
study_dep = declare_dependency(
  link_with: [study_json, static_library('study',
    'gdi/commands/bench_fabric.cpp',
    'gdi/commands/study.cpp',
    'gdi/study/channel.cpp',
    'gdi/study/charts.cpp',
    'gdi/study/comparison.cpp',
    'gdi/study/conductor.cpp',
    'gdi/study/files.cpp',
    'gdi/study/html.cpp',
    'gdi/study/isolation.cpp',
    'gdi/study/report.cpp',
    'gdi/study/sections.cpp',
    'gdi/study/worker.cpp',
    'gdi/study/worker_process.cpp',
    'gdi/study/workloads.cpp',
    dependencies: subcommand_needs + [study_probes_dep],
    override_options: ['optimization=0'])],
  dependencies: study_probes_dep)

subcommand_list = ''
foreach name : subcommands
  if name not in study_subcommands
    subcommand_sources += files('gdi/commands' / name + '.cpp')
  endif
  subcommand_list += 'GDI_SUBCOMMAND(@0@)'.format(name)
endforeach

gdi_command = executable('gdi', 'gdi/main.cpp', subcommand_sources,
  cpp_args: '-DGDI_SUBCOMMANDS=' + subcommand_list,
  dependencies: subcommand_needs + [command_dep, study_dep],
  install: true)
meson.override_find_program('gdi', gdi_command)

install_data('scripts/completion.bash', rename: 'gdi',
  install_dir: get_option('datadir') / 'bash-completion' / 'completions')

if meson.can_run_host_binaries()
  custom_target('manual', output: 'gdi.1', capture: true,
    command: [find_program('scripts/manual.sh'), gdi_command, meson.project_version(), subcommands],
    install: true, install_dir: get_option('mandir') / 'man1')
endif
