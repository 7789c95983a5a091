core_sources += files(
  'filter.c',
  'geometry.c',
  'orientation.c',
  'spectrum.c',
)
