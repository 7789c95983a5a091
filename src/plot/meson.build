core_sources += files(
  'axes.c',
  'bland-altman.c',
  'canvas.c',
  'confusion.c',
  'figure.c',
  'heatmap.c',
  'roc.c',
  'scatter.c',
  'stabilogram.c',
  'statokinesigram.c',
)
