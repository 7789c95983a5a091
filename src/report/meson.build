core_sources += files(
  'document.c',
  'methods.c',
  'participant-report.c',
  'sections.c',
  'study-report.c',
)
