core_sources += files(
  'faults.c',
  'quiet.c',
  'sync.c',
)
