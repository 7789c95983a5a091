core_sources += files(
  'dataset.c',
  'folds.c',
  'forest.c',
  'impute.c',
  'metrics.c',
  'nested.c',
  'pipeline.c',
  'scale.c',
  'search.c',
  'select.c',
  'smote.c',
  'tree.c',
)
