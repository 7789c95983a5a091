core_sources += files(
  'correlation.c',
  'describe.c',
)
