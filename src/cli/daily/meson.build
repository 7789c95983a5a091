cli_sources += files(
  'commands.c',
  'daily.c',
  'validate.c',
)
