/* Times one detector over hours of signal; speed/detect.py runs it.
 *
 * Usage: bench_detect METHOD POSITION HOURS [FILE…]. The files, which must share a rate, are played
 * in a loop; without any, a simulated visit is. Prints CPU seconds. */
#include <stdio.h>
#include <time.h>

#include "base/init.h"
#include "detect/detector.h"
#include "formats/source.h"
#include "study/simulate.h"

enum { BLOCK = 4096 };

static void source_free(gpointer source) {
  plb_source_free(source);
}

int main(int argc, char **argv) {
  plb_init();
  const PlbMethod *method = argc >= 4 ? plb_method_find(argv[1]) : NULL;
  if (!method || !plb_position_parse(argv[2])) {
    fputs("usage: bench_detect METHOD POSITION HOURS [FILE…]\n", stderr);
    return 2;
  }
  g_auto(PlbVisit) visit = plb_simulate_visit(&(PlbBody){70, 1.7}, (PlbRandom){1}, 0);
  PlbSensor sensor = {"imu", PLB_SENSOR_IMU, PLB_SIMULATED_EAR, PLB_SIMULATED_EAR_HZ};
  g_autoptr(GPtrArray) sources = g_ptr_array_new_with_free_func(source_free);
  g_autoptr(GPtrArray) pieces = g_ptr_array_new();
  for (int i = 4; i < argc; i++) {
    g_autoptr(GError) error = NULL;
    PlbSource *source = plb_source_load(argv[i], &(PlbReadOptions){0}, NULL, &error);
    if (!source)
      g_error("%s", error->message);
    g_ptr_array_add(sources, source);
    g_ptr_array_add(pieces, source->samples->data);
    sensor = *(PlbSensor *)source->sensors->pdata[0];
  }
  if (pieces->len == 0)
    g_ptr_array_add(pieces, &visit.ear);

  clock_t start = clock();
  const PlbDetectorPreset *preset =
      plb_detector_preset_standard(method, plb_position_parse(argv[2]));
  g_autoptr(PlbDetection) detection = plb_detection_new(
      &sensor, (PlbDetectOptions){preset, plb_detector_transfers.kinds, PLB_CONFIDENT});
  gsize left = (gsize)(g_ascii_strtod(argv[3], NULL) * 3600 * sensor.rate_hz);
  for (guint i = 0; left > 0; i++) {
    const PlbBlock *piece = pieces->pdata[i % pieces->len];
    for (gsize at = 0; at < piece->count && left > 0; at += BLOCK) {
      PlbBlock block = plb_block_slice(piece, at, MIN(MIN(BLOCK, left), piece->count - at));
      plb_detection_feed(detection, &block);
      left -= block.count;
    }
  }
  g_autofree char *remark = NULL;
  g_autoptr(GArray) events = plb_detection_finish(detection, &remark);
  double cpu_s = (double)(clock() - start) / CLOCKS_PER_SEC;
  char buffer[G_ASCII_DTOSTR_BUF_SIZE];
  puts(g_ascii_formatd(buffer, sizeof buffer, "%.4f", cpu_s));
  return events->len == 0;
}
