core_sources += files(
  'classification.c',
  'classify.c',
  'correlate.c',
  'demo.c',
  'design.c',
  'features.c',
  'files.c',
  'simulate.c',
  'summary.c',
  'tables.c',
  'target.c',
  'trials.c',
)
