core_tests += [
  'formats/test-code-pages',
  'formats/test-csv',
  'formats/test-delimited',
]
