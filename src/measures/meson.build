core_sources += files(
  'sway-info.c',
  'sway-path.c',
  'sway.c',
)
