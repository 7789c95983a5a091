# The tests of the command line and of the real window are in Python; build-aux/test runs all.
test_env = environment({
  'G_DEBUG': 'fatal-warnings',
  'G_SLICE': 'always-malloc',
  'GSETTINGS_BACKEND': 'memory',
  'GIO_USE_VFS': 'local',
  'GDK_BACKEND': 'x11',
  'GTK_A11Y': 'test',
  'ADW_DISABLE_PORTAL': '1',
  'UBSAN_OPTIONS': 'halt_on_error=1:print_stacktrace=1',
  'LSAN_OPTIONS': 'print_suppressions=0:suppressions=' + meson.current_source_dir() / 'support' / 'leaks.supp',
})

support = declare_dependency(
  link_with: static_library('support', 'support/support.c', dependencies: core),
  include_directories: '.',
  dependencies: core,
)

frozen = declare_dependency(
  compile_args: '-DFROZEN_PROJECT="@0@"'.format(meson.current_source_dir() / 'storage' / 'Format-1.plumbline'),
)

core_tests = []
app_tests = []
foreach folder : [
  'base', 'signal', 'stats', 'learn', 'formats', 'project', 'measures', 'study', 'plot', 'app',
  'detect', 'daily', 'storage', 'threads',
]
  subdir(folder)
endforeach

subdir('fuzz')
executable('bench_save', 'bench/save.c', dependencies: core)

foreach name : core_tests
  program = executable(name.underscorify(), name + '.c', dependencies: [support, frozen])
  test(name, program, env: test_env, protocol: 'tap', timeout: 300)
endforeach

xvfb_run = find_program('xvfb-run', required: false)
if not get_option('gui') or not xvfb_run.found()
  subdir_done()
endif

app_support = declare_dependency(
  link_with: static_library('app-support', 'support/app-support.c', dependencies: [support, app]),
  dependencies: [support, app],
)
foreach name : app_tests
  program = executable(name.underscorify(), name + '.c', dependencies: app_support)
  test(name, xvfb_run, args: ['-a', program], env: test_env, protocol: 'tap', timeout: 300, is_parallel: false)
endforeach
stand_ins = ['plb_choose', 'plb_demo_generate', 'gtk_show_uri', 'gtk_print_operation_run']
program = executable(
  'monkey-test',
  ['monkey/monkey.c', 'monkey/moves.c', 'monkey/stand-ins.c'],
  dependencies: app_support,
  link_args: '-Wl,--wrap=' + ',--wrap='.join(stand_ins),
)
test('monkey', xvfb_run, args: ['-a', program], env: test_env, protocol: 'tap', timeout: 300, is_parallel: false)
executable('bench_redraw', 'bench/redraw.c', dependencies: app_support)
