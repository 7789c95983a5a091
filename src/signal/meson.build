core_sources += files(
  'filter.c',
  'geometry.c',
  'orientation.c',
  'series.c',
  'spectrum.c',
)
