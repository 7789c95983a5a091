/* Guessing a pattern. Paths are cut at "/" and between words, and each place is judged by all its
 * values. */
#include <string.h>

#include "base/text.h"
#include "project/import.h"
#include "project/importing/pattern.h"

enum { MAX_PLACES = 48, MAX_TASKS = 30, MAX_TASK_WORDS = 3, UNKNOWN = PLB_N_PATH_FIELDS, CONSTANT };

#define REPEAT "^(trial|rep|repeat|run|try|take|r|t|)[- ]?\\d{1,5}$"
#define VISIT                                                                                      \
  "^((visit|session|ses|day|week|month|wave|time|v)[- "                                            \
  "]?\\d+|ses-.*|pre|post|baseline|follow-?up\\d*|retest|\\d{4}-\\d\\d-\\d\\d)$"
#define PERSON "^(sub-.*|(subject|subj|participant|patient|pat|pt|person|proband|id|p|s)[- ]?\\d+)$"

typedef struct {
  GPtrArray *values; /* one for each path */
  guint n_distinct;
  int meaning;
  char separator; /* after it; 0 at the end */
} Place;

static guint count_char(const char *text, char wanted) {
  guint count = 0;
  for (; *text; text++)
    count += *text == wanted;
  return count;
}

static gboolean all_match(const GPtrArray *values, const char *expression) {
  g_autoptr(GRegex) regex = g_regex_new(expression, G_REGEX_CASELESS, 0, NULL);
  for (guint i = 0; i < values->len; i++)
    if (!g_regex_match(regex, values->pdata[i], 0, NULL))
      return FALSE;
  return TRUE;
}

/* The paths of the commonest depth, without their extensions. */
static GPtrArray *commonest_paths(const GPtrArray *paths) {
  guint counts[MAX_PLACES] = {0};
  guint depth = 0;
  for (guint i = 0; i < paths->len; i++) {
    guint own = MIN(count_char(paths->pdata[i], '/'), MAX_PLACES - 1);
    depth = ++counts[own] > counts[depth] ? own : depth;
  }
  GPtrArray *stems = g_ptr_array_new_with_free_func(g_free);
  for (guint i = 0; i < paths->len; i++) {
    const char *path = paths->pdata[i];
    const char *slash = strrchr(path, '/');
    g_autofree char *stem = plb_text_file_stem(path);
    if (count_char(path, '/') == depth)
      g_ptr_array_add(stems,
                      g_strdup_printf("%.*s%s", slash ? (int)(slash + 1 - path) : 0, path, stem));
  }
  return stems;
}

/* Takes from each of `rests` what comes before its first `separator`, or after its last. NULL, and
 * nothing is taken, if one of them has no such separator. */
static GPtrArray *take(GPtrArray *rests, char separator, gboolean from_end) {
  for (guint i = 0; i < rests->len; i++)
    if (!strchr(rests->pdata[i], separator))
      return NULL;
  GPtrArray *values = g_ptr_array_new_with_free_func(g_free);
  for (guint i = 0; i < rests->len; i++) {
    char *rest = rests->pdata[i];
    char *cut = (from_end ? strrchr : strchr)(rest, separator);
    g_ptr_array_add(values, from_end ? g_strdup(cut + 1) : g_strndup(rest, cut - rest));
    if (from_end)
      *cut = 0;
    else
      memmove(rest, cut + 1, strlen(cut + 1) + 1);
  }
  return values;
}

static guint cut_places(GPtrArray *rests, char separator, Place places[MAX_PLACES]) {
  guint count = 0;
  for (GPtrArray *values; count < MAX_PLACES - 2 && (values = take(rests, '/', FALSE));)
    places[count++] = (Place){values, .separator = '/'};
  /* A repeat stays last, however many words the task before it has. */
  g_autofree char *numbered = g_strdup_printf("%c[a-z-]*\\d+$", separator);
  GPtrArray *last = all_match(rests, numbered) ? take(rests, separator, TRUE) : NULL;
  for (GPtrArray *values; count < MAX_PLACES - 2 && (values = take(rests, separator, FALSE));)
    places[count++] = (Place){values, .separator = separator};
  places[count++] = (Place){g_ptr_array_ref(rests), .separator = last ? separator : 0};
  if (last)
    places[count++] = (Place){last};
  return count;
}

static gboolean is_task(const char *value) {
  const GPtrArray *protocols = plb_protocols();
  for (guint i = 0; i < protocols->len; i++)
    if (plb_protocol_kind(protocols->pdata[i], value))
      return TRUE;
  return g_str_has_prefix(value, "task-");
}

static gboolean are_tasks(const GPtrArray *values) {
  g_autoptr(GHashTable) distinct = g_hash_table_new(g_str_hash, g_str_equal);
  guint n_tasks = 0;
  for (guint i = 0; i < values->len; i++)
    n_tasks += g_hash_table_add(distinct, values->pdata[i]) && is_task(values->pdata[i]);
  return 2 * n_tasks > g_hash_table_size(distinct);
}

static GPtrArray *join_words(const Place *first, guint n_words) {
  GPtrArray *joined = g_ptr_array_new_with_free_func(g_free);
  for (guint i = 0; i < first->values->len; i++) {
    GString *text = g_string_new(first->values->pdata[i]);
    for (guint word = 1; word < n_words; word++)
      g_string_append(g_string_append_c(text, first->separator), first[word].values->pdata[i]);
    g_ptr_array_add(joined, g_string_free(text, FALSE));
  }
  return joined;
}

/* Makes one place of the words of known tasks, as in "firm_eo". Returns the new count. */
static guint join_task(Place *places, guint count) {
  for (guint n_words = MAX_TASK_WORDS; n_words > 1; n_words--) {
    for (Place *first = places; first + n_words <= places + count; first++) {
      gboolean is_whole = first->separator == '/' || all_match(first->values, "^task-");
      g_autoptr(GPtrArray) joined = is_whole ? NULL : join_words(first, n_words);
      if (!joined || !are_tasks(joined))
        continue;
      for (guint word = 0; word < n_words; word++)
        g_ptr_array_unref(first[word].values);
      *first = (Place){g_steal_pointer(&joined), .separator = first[n_words - 1].separator};
      memmove(first + 1, first + n_words, (places + count - first - n_words) * sizeof *first);
      return count - n_words + 1;
    }
  }
  return count;
}

static int judge(Place *place) {
  g_autoptr(GHashTable) distinct = g_hash_table_new(g_str_hash, g_str_equal);
  guint n_positions = 0;
  for (guint i = 0; i < place->values->len; i++) {
    const char *value = place->values->pdata[i];
    if (g_hash_table_add(distinct, (char *)value)) {
      n_positions += plb_import_position(value) != NULL;
    }
  }
  place->n_distinct = g_hash_table_size(distinct);
  return are_tasks(place->values)              ? PLB_PATH_TASK
         : 2 * n_positions > place->n_distinct ? PLB_PATH_POSITION
         : all_match(place->values, PERSON)    ? PLB_PATH_PARTICIPANT
         : all_match(place->values, VISIT)     ? PLB_PATH_VISIT
         : place->n_distinct == 1              ? CONSTANT
                                               : UNKNOWN;
}

static int find_meaning(const Place *places, guint count, int meaning) {
  for (guint i = 0; i < count; i++)
    if (places[i].meaning == meaning)
      return (int)i;
  return -1;
}

static gboolean same_values(const Place *a, const Place *b) {
  for (guint i = 0; i < a->values->len; i++)
    if (!plb_text_same_id(a->values->pdata[i], b->values->pdata[i]))
      return FALSE;
  return TRUE;
}

/* People are what varies most, and a number at the end is a repeat unless nothing else varies. */
static guint find_participant(const Place *places, guint count) {
  int found = find_meaning(places, count, PLB_PATH_PARTICIPANT);
  for (int takes_last = 0; found < 0 && takes_last < 2; takes_last++)
    for (guint i = 0; i < count - !takes_last; i++)
      if (places[i].meaning == UNKNOWN &&
          (found < 0 || places[i].n_distinct > places[found].n_distinct))
        found = (int)i;
  return found >= 0 ? found : MAX(find_meaning(places, count, CONSTANT), 0);
}

static void settle(Place *places, guint count) {
  for (guint i = 0; i < count; i++)
    places[i].meaning = judge(&places[i]);
  guint person = find_participant(places, count);
  places[person].meaning = PLB_PATH_PARTICIPANT;
  for (guint i = person + 1; i < count; i++) {
    Place *place = &places[i];
    if (place->meaning != UNKNOWN || same_values(place, &places[person]))
      continue;
    if (all_match(place->values, place->separator == '/' ? "^(trial|rep|run)" : REPEAT) &&
        all_match(place->values, REPEAT))
      place->meaning = PLB_PATH_REPEAT;
    else if (place->separator == '/' && i + 1 < count && places[count - 1].n_distinct > 1)
      place->meaning = PLB_PATH_VISIT;
    else if (place->n_distinct < place->values->len && place->n_distinct <= MAX_TASKS &&
             !all_match(place->values, "^[\\d-]*$"))
      place->meaning = PLB_PATH_TASK;
  }
}

/* What all values start with and is no part of their meaning: "sub-" in BIDS, "trial" before a
 * repeat's number. */
static char *prefix_of(const Place *place) {
  const char *first = place->values->pdata[0];
  if (place->meaning == PLB_PATH_REPEAT)
    return g_strndup(first, strcspn(first, "0123456789"));
  return all_match(place->values, "^(sub|ses|task)-.") ? g_strndup(first, strcspn(first, "-") + 1)
                                                       : g_strdup("");
}

/* Whether a known task was found, with one word for the person and none of the name left over. */
static gboolean is_plain(const Place *places, guint count) {
  int task = find_meaning(places, count, PLB_PATH_TASK);
  guint seen = 0;
  for (const Place *place = places; place < places + count; place++) {
    if (place->separator == '/' || place->meaning == CONSTANT)
      continue;
    if (place->meaning == UNKNOWN || (seen & 1U << place->meaning))
      return FALSE;
    seen |= 1U << place->meaning;
  }
  return task >= 0 && are_tasks(places[task].values);
}

static char *guess(const GPtrArray *paths, char separator, gboolean *is_sure) {
  g_autoptr(GPtrArray) rests = commonest_paths(paths);
  Place places[MAX_PLACES];
  guint count = join_task(places, cut_places(rests, separator, places));
  settle(places, count);
  *is_sure = is_plain(places, count);
  GString *pattern = g_string_new(NULL);
  for (guint i = 0; i < count; i++) {
    const Place *place = &places[i];
    const char *value = place->values->pdata[0];
    gboolean is_first = find_meaning(places, count, place->meaning) == (int)i;
    g_autofree char *prefix = prefix_of(place);
    /* The words of one task, as in "eyes_open", make one field. */
    if (i > 0 && place->meaning == PLB_PATH_TASK && place[-1].meaning == PLB_PATH_TASK &&
        place[-1].separator == separator)
      g_string_truncate(pattern, pattern->len - 1);
    else if (place->meaning < PLB_N_PATH_FIELDS && is_first)
      g_string_append_printf(pattern, "%s{%s}", prefix, plb_path_fields[place->meaning]);
    else
      g_string_append(pattern, place->meaning == CONSTANT && !strpbrk(value, "{*\\") ? value : "*");
    if (place->separator)
      g_string_append_c(pattern, place->separator);
  }
  for (guint i = 0; i < count; i++)
    g_ptr_array_unref(places[i].values);
  return g_string_free(pattern, FALSE);
}

/* Spaces and hyphens also stand within people's names, so they part words only where all adds up.
 */
char *plb_pattern_guess(const GPtrArray *paths) {
  if (paths->len == 0)
    return g_strdup("{participant}");
  gboolean is_sure = FALSE;
  char *pattern = guess(paths, '_', &is_sure);
  for (const char *separator = " -"; *separator && !is_sure; separator++) {
    char *other = guess(paths, *separator, &is_sure);
    g_free(is_sure ? pattern : other);
    pattern = is_sure ? other : pattern;
  }
  return pattern;
}
