fuzz_targets = static_library(
  'fuzz-targets',
  ['changes.c', 'files.c', 'libfuzzer.c', 'projects.c', 'stored.c', 'targets.c'],
  dependencies: [support, frozen],
)
stored = '-Wl,--wrap=plb_h5_read_table,--wrap=plb_store_load_result'
executable('replay', 'replay.c', link_whole: fuzz_targets, dependencies: support, link_args: stored)
if get_option('fuzz')
  executable('fuzz', link_whole: fuzz_targets, dependencies: support, link_args: [stored, '-fsanitize=fuzzer'])
endif
