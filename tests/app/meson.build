app_tests += [
  'app/test-labelling',
  'app/test-manual',
  'app/test-timeline',
  'app/test-window',
]
