core_sources += files(
  'dictionary.c',
  'glossary.c',
  'meaning.c',
  'reshape.c',
  'table-file.c',
)
