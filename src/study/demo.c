#include "study/demo.h"

#include "project/samples.h"
#include "stats/describe.h"
#include "study/daily/simulate-days.h"

/* One visit a day, from the morning of 6 January 2025. */
#define FIRST_VISIT_UNIX_S 1736154000.0
/* The days at home start on 7 April. Their low rate keeps them to 57 MB a person. */
#define HOME_HOURS 46.0
#define HOME_RATE_HZ 12.5
/* Two people of the whole study come back after half a year, and do the stances three times, so
 * that a change can be told from noise. The first of them has become steadier. */
enum { FIRST_RETURNING = 3, N_RETURNING = 2, N_ROUNDS = 1 + 3 };
#define RETURN_AFTER_S (182 * 86400.0)
#define RECOVERY 3.0

enum { STREAM_PERSON, STREAM_VISIT, STREAM_HOME };

typedef struct {
  PlbRecording *plate, *ear;
  GArray *truth;
} Round;

typedef struct {
  char id[16];
  gboolean is_male;
  double age;
  double fear, moca;
  PlbBody body;
  Round rounds[N_ROUNDS]; /* the first visit, and those of the second */
  PlbRecording *home;
  GArray *home_truth;
  GError *error;
} Person;

typedef struct {
  const char *folder;
  guint32 seed;
  Person *people;
  guint n_at_home, n_returning;
} Run;

static PlbRandom stream(guint32 seed, guint person, guint purpose) {
  return plb_random_fork(plb_random_fork((PlbRandom){seed}, person), purpose);
}

/* Age, size and scores are spread roughly as in the thesis' Table 3.1. */
static Person invent_person(guint32 seed, guint index) {
  PlbRandom random = stream(seed, index, STREAM_PERSON);
  double z[6];
  for (guint i = 0; i < G_N_ELEMENTS(z); i++)
    z[i] = plb_random_normal(&random);
  Person person = {.is_male = plb_random_below(&random, 3) > 0};
  g_snprintf(person.id, sizeof person.id, "SIM%02u", index + 1);
  person.age = round(CLAMP(61 + 7 * z[0] + 10 * z[1], 25, 89));
  person.body.unsteadiness = z[0];
  person.body.height_m = round((person.is_male ? 178 : 165) + 6.5 * z[2]) / 100;
  person.body.mass_kg = round(CLAMP(26.5 + 3.5 * z[3], 19, 38) * pow(person.body.height_m, 2));
  person.fear = 0.8 * z[0] + 0.6 * z[4];
  person.moca = round(CLAMP(26.3 - 1.2 * z[0] + 2.8 * z[5], 15, 30));
  return person;
}

static PlbRecording *store(const Run *run, Person *person, guint round, PlbSensorKind kind,
                           const PlbBlock *samples) {
  gboolean is_plate = kind == PLB_SENSOR_PLATE;
  PlbChannels channels = is_plate ? PLB_SIMULATED_PLATE : PLB_SIMULATED_EAR;
  const char *sensor = plb_sensor_kind_info(kind)->name;
  g_autofree char *again = round ? g_strdup_printf("-follow-up%u", round) : g_strdup("");
  double later_s = round ? RETURN_AFTER_S + 1200.0 * (round - 1) : 0;
  g_autofree char *origin = g_strdup_printf("simulated with seed %u%s", run->seed, again);
  g_autofree char *id = plb_recording_make_id(origin, sensor, person->id);
  g_autofree char *timeline = plb_recording_make_id(origin, "", person->id);
  g_autofree char *file =
      g_strdup_printf("%s%s-%s-simulated", person->id, again, is_plate ? "plates" : "ear");
  g_autofree char *names = plb_channels_to_string(channels);
  g_autoptr(PlbRecording) recording = plb_recording_new(&(PlbRecording){
      .id = id,
      .participant = person->id,
      .visit = round ? "follow-up" : "",
      .file = file,
      .format = "simulated",
      .sensor = sensor,
      .kind = sensor,
      .position = is_plate ? "" : "ear",
      .channels = names,
      .rate_hz = is_plate ? PLB_SIMULATED_PLATE_HZ : PLB_SIMULATED_EAR_HZ,
      .samples = (int)samples->count,
      .start_unix_s = FIRST_VISIT_UNIX_S + 86400.0 * (double)(person - run->people) + later_s,
      .timeline = timeline,
      .clock_ratio = 1});
  g_autoptr(PlbSampleWriter) writer =
      plb_sample_writer_new(run->folder, channels, TRUE, &person->error);
  if (!writer || !plb_sample_writer_append(writer, samples, &person->error) ||
      !plb_sample_writer_finish(writer, recording, &person->error))
    return NULL;
  return g_steal_pointer(&recording);
}

static void simulate_round(const Run *run, guint index, guint round) {
  Person *person = &run->people[index];
  Round *made = &person->rounds[round];
  PlbBody body = person->body;
  body.unsteadiness -= round > 0 && index == FIRST_RETURNING ? RECOVERY : 0;
  g_auto(PlbVisit) visit = plb_simulate_visit(&body, stream(run->seed, index, STREAM_VISIT), round);
  made->truth = g_array_ref(visit.truth);
  made->plate = store(run, person, round, PLB_SENSOR_PLATE, &visit.plate);
  if (made->plate)
    made->ear = store(run, person, round, PLB_SENSOR_IMU, &visit.ear);
}

static void simulate_person(guint index, gpointer data) {
  const Run *run = data;
  Person *person = &run->people[index];
  gboolean returns = index >= FIRST_RETURNING && index < FIRST_RETURNING + run->n_returning;
  for (guint round = 0; round < (returns ? N_ROUNDS : 1) && !person->error; round++)
    simulate_round(run, index, round);
  if (person->error || index >= run->n_at_home)
    return;
  PlbSimulatedDays days = {person->id,
                           CLAMP(person->body.unsteadiness, -2, 2),
                           plb_clock_to_unix(plb_clock_from_date(2025, 4, 7, 10 * 3600)),
                           HOME_HOURS,
                           HOME_RATE_HZ,
                           stream(run->seed, index, STREAM_HOME)};
  person->home_truth = g_array_new(FALSE, FALSE, sizeof(PlbTruth));
  person->home = plb_simulate_days(&days, run->folder, person->home_truth, &person->error);
}

/* FES-I runs from 16 to 64. Scores go by rank, so that 11 of 59 lie above 22, as in the thesis. */
static double fes_i(guint rank, guint n_people) {
  double above = (rank + 0.5) / n_people - 48.0 / 59;
  return above < 0 ? 16 + floor(7 * pow(1 + above * 59 / 48, 2))
                   : 23 + floor(550 * above * above + 15 * above);
}

static PlbTable *participants_table(const Person *people, guint n_people) {
  static const PlbColumn columns[] = {{"participant", PLB_COLUMN_TEXT},
                                      {"source", PLB_COLUMN_TEXT},
                                      {"sex", PLB_COLUMN_TEXT},
                                      {"age"},
                                      {"height_cm", PLB_COLUMN_NUMBER, "cm"},
                                      {"mass_kg", PLB_COLUMN_NUMBER, "kg"},
                                      {"moca"},
                                      {"fes_i"}};
  PlbTable *table = plb_table_new(columns, G_N_ELEMENTS(columns));
  g_autofree double *fears = g_new(double, n_people);
  for (guint i = 0; i < n_people; i++) {
    const Person *person = &people[i];
    fears[i] = person->fear;
    plb_table_append(table, PLB_TEXT(person->id), PLB_TEXT("simulated"),
                     PLB_TEXT(person->is_male ? "M" : "F"), PLB_NUMBER(person->age),
                     PLB_NUMBER(round(100 * person->body.height_m)),
                     PLB_NUMBER(person->body.mass_kg), PLB_NUMBER(person->moca));
  }
  g_autofree guint *order = plb_stats_order(fears, n_people);
  for (guint rank = 0; rank < n_people; rank++)
    plb_table_set(table, order[rank], G_N_ELEMENTS(columns) - 1, PLB_NUMBER(fes_i(rank, n_people)));
  return table;
}

static void add_labels(PlbEdit *edit, const PlbRecording *recording, const GArray *truths,
                       const PlbProtocol *protocol) {
  for (guint i = 0; i < truths->len; i++) {
    const PlbTruth *truth = &g_array_index(truths, PlbTruth, i);
    g_autofree char *id = g_strdup_printf("%.12s%04x", recording->id, i);
    PlbLabel label = {.id = id,
                      .recording = recording->id,
                      .start_s = truth->start_s,
                      .end_s = truth->end_s,
                      .aborted = truth->aborted,
                      .rater = "simulation",
                      .made_unix_s = NAN,
                      .edited_unix_s = NAN};
    plb_label_set_kind(&label, protocol, truth->kind);
    plb_edit_label(edit, NULL, &label);
  }
}

static void add_person(PlbEdit *edit, const Person *person, gboolean is_labelled,
                       const PlbProtocol *protocol) {
  for (const Round *round = person->rounds; round < person->rounds + N_ROUNDS && round->ear;
       round++) {
    plb_edit_recording(edit, NULL, round->plate);
    plb_edit_recording(edit, NULL, round->ear);
    if (is_labelled)
      add_labels(edit, round->plate, round->truth, protocol);
  }
  if (person->home) {
    plb_edit_recording(edit, NULL, person->home);
    add_labels(edit, person->home, person->home_truth, protocol);
  }
}

static void person_clear(Person *person) {
  for (Round *round = person->rounds; round < person->rounds + N_ROUNDS; round++) {
    g_clear_pointer(&round->plate, plb_record_unref);
    g_clear_pointer(&round->ear, plb_record_unref);
    g_clear_pointer(&round->truth, g_array_unref);
  }
  g_clear_pointer(&person->home, plb_record_unref);
  g_clear_pointer(&person->home_truth, g_array_unref);
  g_clear_error(&person->error);
}

PlbEdit *plb_demo_generate(const PlbContent *content, PlbDemoOptions options, PlbJob *job,
                           GError **error) {
  g_return_val_if_fail(options.n_people > 0, NULL);
  g_autofree char *folder = plb_content_samples_folder(content);
  g_autofree Person *people = g_new0(Person, options.n_people);
  for (guint i = 0; i < options.n_people; i++)
    people[i] = invent_person(options.seed, i);
  gboolean ok = plb_job_run(job, options.n_people, simulate_person,
                            &(Run){folder, options.seed, people, options.n_at_home,
                                   options.n_people >= PLB_DEMO_PEOPLE ? N_RETURNING : 0},
                            error);

  g_autoptr(PlbEdit) edit = plb_edit_new();
  g_autoptr(PlbTable) table = participants_table(people, options.n_people);
  plb_edit_set_participants(edit, table);
  for (guint i = 0; i < options.n_people; i++) {
    Person *person = &people[i];
    if (ok && person->error) {
      g_propagate_error(error, g_steal_pointer(&person->error));
      ok = FALSE;
    }
    if (ok)
      add_person(edit, person, i + options.n_unlabelled < options.n_people,
                 plb_content_protocol(content));
    person_clear(person);
  }
  return ok ? g_steal_pointer(&edit) : NULL;
}
