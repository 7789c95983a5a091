# The tests of the command line and of the real window are in Python; build-aux/test runs all.
test_env = environment({
  'G_DEBUG': 'fatal-warnings',
  'G_SLICE': 'always-malloc',
  'GSETTINGS_BACKEND': 'memory',
  'GIO_USE_VFS': 'local',
  'UBSAN_OPTIONS': 'halt_on_error=1:print_stacktrace=1',
  'LSAN_OPTIONS': 'print_suppressions=0:suppressions=' + meson.current_source_dir() / 'support' / 'leaks.supp',
})

support = declare_dependency(
  link_with: static_library('support', 'support/support.c', dependencies: core),
  include_directories: '.',
  dependencies: core,
)

core_tests = [
  'base/test-job',
  'base/test-number',
  'formats/test-csv',
  'formats/test-delimited',
  'learn/test-learn',
  'measures/test-sway',
  'plot/test-plot',
  'project/test-import',
  'project/test-project',
  'signal/test-signal',
  'stats/test-stats',
  'study/test-study',
]
foreach name : core_tests
  program = executable(name.underscorify(), name + '.c', dependencies: support)
  test(name, program, env: test_env, protocol: 'tap', timeout: 300)
endforeach
