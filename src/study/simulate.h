/* A simulated visit: one body, seen by two force plates and a sensor at the ear.
 *
 * Standing is an inverted pendulum in each direction, held up by delayed feedback and pushed by
 * noise (after Peterka, 2000). The ankle torque gives the centre of pressure, and the same
 * motion, at the height of the ear, the acceleration. Sitting down, rising and stepping are
 * smooth prescribed movements on top. The values are plausible, and fitted to nobody. */
#pragma once

#include "base/random.h"
#include "formats/sensor.h"

#define PLB_SIMULATED_PLATE_HZ 100.0
#define PLB_SIMULATED_EAR_HZ 50.0

typedef struct {
  double mass_kg, height_m;
  double unsteadiness; /* in standard deviations; 0 is typical */
} PlbBody;

typedef struct {
  const char *kind; /* a task or event of the ten-stance protocol */
  double start_s, end_s;
  gboolean aborted;
} PlbTruth;

typedef struct {
  PlbBlock plate, ear;
  GArray *truth; /* of PlbTruth */
} PlbVisit;

#define PLB_SIMULATED_PLATE                                                                        \
  (PLB_CHANNELS_COP | PLB_CHANNEL_BIT(PLB_CHANNEL_FZ) | PLB_CHANNEL_BIT(PLB_CHANNEL_SHARE))
#define PLB_SIMULATED_EAR (PLB_CHANNELS_ACC | PLB_CHANNELS_GYR)

/* Another `round` of the same stream is the same person doing it all again. */
PlbVisit plb_simulate_visit(const PlbBody *body, PlbRandom random, guint round);
void plb_visit_clear(PlbVisit *visit);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PlbVisit, plb_visit_clear)
