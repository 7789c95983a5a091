#include "study/simulate.h"

#include <math.h>

#define STEP_S (1 / PLB_SIMULATED_PLATE_HZ)
#define DEGREES (180 / G_PI)
#define TRIAL_S 60.0
#define SEATED_LOAD 0.2
#define SEATED_DROP_M 0.4
#define FORWARD_M 0.35
enum { DELAY_STEPS = 10, STEPS_PER_EAR_SAMPLE = 2 };

typedef struct {
  const char *task;
  double noise[2];    /* forward and sideways, against standing with feet apart */
  double abort_score; /* the unsteadiness at which half of people give up */
} Stance;

static const Stance stances[] = {
    {"wide-eo", {1.0, 0.5}, 3.2},   {"wide-ec", {1.25, 0.6}, 3.0},   {"closed-eo", {1.1, 1.1}, 2.9},
    {"closed-ec", {1.5, 1.5}, 2.4}, {"semi-eo", {1.1, 1.4}, 2.1},    {"semi-ec", {1.6, 2.0}, 1.3},
    {"tandem-eo", {1.4, 2.0}, 0.8}, {"tandem-ec", {2.2, 3.2}, -0.2}, {"pad-eo", {1.8, 1.8}, 2.4},
    {"pad-ec", {3.2, 3.0}, 1.2},
};

typedef enum { SITTING, RISING, STEPPING, STANDING, SITTING_DOWN } Activity;

typedef struct {
  Activity activity;
  gsize steps;
  double noise[2];
} Phase;

/* A prescribed movement at one moment. */
typedef struct {
  double seated; /* from 0 to 1 */
  double acc_ms2[3];
  double lean_rad[2];
  double cop_mm[2];
} Movement;

typedef struct {
  double angle_rad, speed;
  double past[DELAY_STEPS]; /* the controller's answers, on their way to the ankle */
  double slow, quick, push; /* stages of the noise */
  double nod, nod_drive;    /* the head's own tilt */
  double tilt_rad;          /* of the head, at the last step */
} Pendulum;

typedef struct {
  const PlbBody *body;
  PlbRandom random;
  double stiffness, damping; /* as multiples of the torque of gravity */
  double nodding_rad, own_noise;
  double mount[3][3]; /* from forward, sideways and up to the sensor's axes */
  Pendulum axes[2];
  gsize step;
} Simulation;

/* Returns the phase's start in seconds. */
static double add_phase(GArray *phases, gsize *total, Phase phase, double duration_s) {
  phase.steps = (gsize)lround(duration_s * PLB_SIMULATED_EAR_HZ) * STEPS_PER_EAR_SAMPLE;
  g_array_append_val(phases, phase);
  *total += phase.steps;
  return (double)(*total - phase.steps) / PLB_SIMULATED_PLATE_HZ;
}

static void add_labelled(GArray *phases, gsize *total, Phase phase, double duration_s,
                         GArray *truth, PlbTruth label) {
  label.start_s = add_phase(phases, total, phase, duration_s);
  label.end_s = *total / PLB_SIMULATED_PLATE_HZ;
  g_array_append_val(truth, label);
}

/* Each stance is done with eyes open and then closed, with a rest on a chair between stances. */
static GArray *plan_visit(Simulation *simulation, GArray *truth, gsize *total) {
  GArray *phases = g_array_new(FALSE, FALSE, sizeof(Phase));
  PlbRandom *random = &simulation->random;
  double unsteadiness = simulation->body->unsteadiness;

  for (guint i = 0; i < G_N_ELEMENTS(stances); i++) {
    double transfer_s = 1.5 * exp(0.12 * unsteadiness + 0.06 * plb_random_normal(random));
    if (i % 2 == 0) {
      add_phase(phases, total, (Phase){SITTING}, plb_random_uniform(random, 4, 7));
      add_labelled(phases, total, (Phase){RISING}, transfer_s, truth, (PlbTruth){"sit-to-stand"});
      add_phase(phases, total, (Phase){STEPPING}, plb_random_uniform(random, 2.5, 3.5));
    }
    const Stance *stance = &stances[i];
    gboolean aborted = unsteadiness + 0.7 * plb_random_normal(random) > stance->abort_score;
    double noise = simulation->own_noise * exp(0.1 * plb_random_normal(random));
    add_labelled(phases, total,
                 (Phase){STANDING, 0, {noise * stance->noise[0], noise * stance->noise[1]}},
                 aborted ? plb_random_uniform(random, 12, 40) : TRIAL_S, truth,
                 (PlbTruth){stance->task, .aborted = aborted});
    add_phase(phases, total, (Phase){STEPPING}, plb_random_uniform(random, 3, 4.5));
    if (i % 2 == 1)
      add_labelled(phases, total, (Phase){SITTING_DOWN}, 1.2 * transfer_s, truth,
                   (PlbTruth){"stand-to-sit"});
  }
  add_phase(phases, total, (Phase){SITTING}, 4);
  return phases;
}

static double minimum_jerk(double u) {
  u = CLAMP(u, 0, 1);
  return u * u * u * (10 - 15 * u + 6 * u * u);
}

static double minimum_jerk_acceleration(double u, double duration_s) {
  u = CLAMP(u, 0, 1);
  return 60 * u * (1 - u) * (1 - 2 * u) / (duration_s * duration_s);
}

/* The head goes forward first and the body lifts later, while the trunk bows and straightens. */
static Movement transfer(double u, double duration_s) {
  double lift = (u - 0.25) / 0.75;
  double risen = minimum_jerk(lift);
  double bow = pow(sin(G_PI * u), 2);
  return (Movement){.seated = 1 - risen,
                    .acc_ms2 = {FORWARD_M * minimum_jerk_acceleration(u / 0.7, 0.7 * duration_s), 0,
                                SEATED_DROP_M * minimum_jerk_acceleration(lift, 0.75 * duration_s)},
                    .lean_rad = {0.5 * bow},
                    .cop_mm = {35 * bow - 50 * (1 - risen)}};
}

static Movement move(Activity activity, double time_s, double duration_s) {
  double u = time_s / duration_s;
  if (activity == RISING || activity == SITTING_DOWN)
    return transfer(activity == RISING ? u : 1 - u, duration_s);
  if (activity == SITTING)
    return transfer(0, 1);
  if (activity == STANDING)
    return (Movement){0};
  double size = pow(sin(G_PI / 2 * MIN(1, MIN(time_s, duration_s - time_s) / 0.4)), 2);
  double stride = 2 * G_PI * 0.8 * time_s;
  return (Movement){.acc_ms2 = {0.5 * size * sin(2 * stride), -0.8 * size * sin(stride),
                                0.9 * size * cos(2 * stride)},
                    .lean_rad = {0.08 * size, 0.04 * size * sin(stride)},
                    .cop_mm = {25 * size * sin(2 * stride), 70 * size * sin(stride)}};
}

/* One step of noise of unit variance that forgets over `memory_s`. */
static double wander(double value, double memory_s, PlbRandom *random) {
  return value * (1 - STEP_S / memory_s) + sqrt(2 * STEP_S / memory_s) * plb_random_normal(random);
}

/* Advances one direction, and returns the ankle torque as a multiple of gravity's per radian. */
static double balance(Simulation *simulation, Pendulum *axis, double noise, double *acc_rad) {
  axis->slow = wander(axis->slow, 6, &simulation->random);
  axis->quick = wander(axis->quick, 0.15, &simulation->random);
  axis->push += (noise * (0.0011 * axis->slow + 0.0011 * axis->quick) - axis->push) * STEP_S / 0.08;
  axis->nod_drive = wander(axis->nod_drive, 1.5, &simulation->random);
  axis->nod += (simulation->nodding_rad * axis->nod_drive - axis->nod) * STEP_S / 0.25;

  double *delayed = &axis->past[simulation->step % DELAY_STEPS];
  double torque = *delayed + axis->push;
  *delayed = simulation->stiffness * axis->angle_rad + simulation->damping * axis->speed;
  /* The body's inertia is about 1.15 times that of its mass at its centre. */
  *acc_rad =
      PLB_GRAVITY_MS2 / (1.15 * 0.55 * simulation->body->height_m) * (axis->angle_rad - torque);
  axis->speed += *acc_rad * STEP_S;
  axis->angle_rad += axis->speed * STEP_S;
  return torque;
}

static void record_plates(Simulation *simulation, const Movement *movement, const double cop_mm[2],
                          const PlbBlock *plate) {
  double load_n = simulation->body->mass_kg * (PLB_GRAVITY_MS2 + movement->acc_ms2[2]) *
                      (1 - (1 - SEATED_LOAD) * pow(movement->seated, 6)) +
                  0.5 * plb_random_normal(&simulation->random);
  gsize step = simulation->step;
  plate->values[PLB_CHANNEL_COP_AP][step] = cop_mm[0];
  plate->values[PLB_CHANNEL_COP_ML][step] = cop_mm[1];
  plate->values[PLB_CHANNEL_FZ][step] = load_n;
  /* One foot on each plate, 0.2 m apart. */
  plate->values[PLB_CHANNEL_SHARE][step] = 100 * CLAMP(0.5 - cop_mm[1] / 200, 0.2, 0.8);
}

static void record_ear(Simulation *simulation, const double acc_ms2[3], const double turn_dps[3],
                       const PlbBlock *ear) {
  double force[] = {acc_ms2[0], acc_ms2[1], acc_ms2[2] + PLB_GRAVITY_MS2};
  for (int a = 0; a < 2; a++) {
    double tilt_rad = simulation->axes[a].tilt_rad;
    double level = force[a];
    force[a] = level * cos(tilt_rad) - force[2] * sin(tilt_rad);
    force[2] = level * sin(tilt_rad) + force[2] * cos(tilt_rad);
  }
  gsize index = simulation->step / STEPS_PER_EAR_SAMPLE;
  for (int i = 0; i < 3; i++) {
    const double *row = simulation->mount[i];
    ear->values[PLB_CHANNEL_ACC_X + i][index] = row[0] * force[0] + row[1] * force[1] +
                                                row[2] * force[2] +
                                                0.008 * plb_random_normal(&simulation->random);
    ear->values[PLB_CHANNEL_GYR_X + i][index] =
        row[0] * turn_dps[0] + row[1] * turn_dps[1] + 0.06 * plb_random_normal(&simulation->random);
  }
}

static void advance(Simulation *simulation, const Phase *phase, gsize step, const PlbVisit *visit) {
  Movement movement = move(phase->activity, step * STEP_S, phase->steps * STEP_S);
  double height_m = simulation->body->height_m;
  double acc_ms2[] = {0, 0, movement.acc_ms2[2]};
  double turn_dps[3] = {0};
  double cop_mm[2];
  for (int a = 0; a < 2; a++) {
    Pendulum *axis = &simulation->axes[a];
    double acc_rad = 0;
    double torque =
        balance(simulation, axis, phase->activity == STANDING ? phase->noise[a] : 0.6, &acc_rad);
    cop_mm[a] = 550 * height_m * torque + movement.cop_mm[a];
    acc_ms2[a] = 0.93 * height_m * acc_rad + movement.acc_ms2[a];
    double tilt_rad = axis->angle_rad + axis->nod + movement.lean_rad[a];
    /* Leaning forward turns about the sideways axis, and the other way round. */
    turn_dps[1 - a] = (a ? -1 : 1) * (tilt_rad - axis->tilt_rad) / STEP_S * DEGREES;
    axis->tilt_rad = tilt_rad;
  }
  record_plates(simulation, &movement, cop_mm, &visit->plate);
  if (simulation->step % STEPS_PER_EAR_SAMPLE == 0)
    record_ear(simulation, acc_ms2, turn_dps, &visit->ear);
  simulation->step++;
}

/* A hearing aid sits at an angle, and differently on every ear. */
static void mount_sensor(Simulation *simulation) {
  double pitch = plb_random_uniform(&simulation->random, 0.3, 0.8);
  double roll = plb_random_uniform(&simulation->random, -0.3, 0.3);
  const double rows[3][3] = {{cos(pitch), 0, -sin(pitch)},
                             {sin(roll) * sin(pitch), cos(roll), sin(roll) * cos(pitch)},
                             {cos(roll) * sin(pitch), -sin(roll), cos(roll) * cos(pitch)}};
  for (int i = 0; i < 9; i++)
    simulation->mount[i / 3][i % 3] = rows[i / 3][i % 3];
}

PlbVisit plb_simulate_visit(const PlbBody *body, PlbRandom random, guint round) {
  Simulation simulation = {body, random};
  simulation.stiffness = plb_random_uniform(&simulation.random, 1.25, 1.55);
  simulation.damping = plb_random_uniform(&simulation.random, 0.32, 0.5);
  simulation.nodding_rad = 0.002 * exp(0.4 * plb_random_normal(&simulation.random));
  mount_sensor(&simulation);
  simulation.own_noise =
      exp(0.2 * body->unsteadiness + 0.15 * plb_random_normal(&simulation.random));
  if (round > 0)
    simulation.random = plb_random_fork(random, round);
  PlbVisit visit = {.truth = g_array_new(FALSE, FALSE, sizeof(PlbTruth))};
  gsize total = 0;
  g_autoptr(GArray) phases = plan_visit(&simulation, visit.truth, &total);
  visit.plate = plb_block_new(PLB_SIMULATED_PLATE, total);
  visit.ear = plb_block_new(PLB_SIMULATED_EAR, total / STEPS_PER_EAR_SAMPLE);
  for (guint p = 0; p < phases->len; p++)
    for (gsize step = 0; step < g_array_index(phases, Phase, p).steps; step++)
      advance(&simulation, &g_array_index(phases, Phase, p), step, &visit);
  return visit;
}

void plb_visit_clear(PlbVisit *visit) {
  plb_block_clear(&visit->plate);
  plb_block_clear(&visit->ear);
  g_clear_pointer(&visit->truth, g_array_unref);
}
