#include "cli/shards.h"

#include "config.h"
#include "formats/csv.h"

/* All that a search depends on. */
static char *key_of(const PlbMaterial *material, const PlbTrainOptions *options) {
  g_autoptr(GString) text = plb_csv_format(material->table, ',');
  g_autofree char *ignored = plb_text_join(material->ignore, ",");
  const PlbValidation *how = &options->validation;
  const char *words[] = {PLB_VERSION,     ignored,           options->target, options->preset->name,
                         options->models, options->imputers, options->grid,   how->metric};
  for (guint i = 0; i < G_N_ELEMENTS(words); i++)
    g_string_append_printf(text, "%s\n", plb_text_or_empty(words[i]));
  g_string_append_printf(text, "%d %d %u %.0f %u %u %u %u %u", options->preset->is_regression,
                         how->outer, how->n_folds, 1e9 * how->held_share, how->n_inner,
                         how->iterations, options->seed, options->repeats, options->permutations);
  return g_compute_checksum_for_string(G_CHECKSUM_SHA256, text->str, (gssize)text->len);
}

gboolean plb_shard_options_parse(const PlbShardOptions *given, PlbShard *shard, GError **error) {
  if (!plb_shard_parse(given->shard, given->merge, shard, error))
    return FALSE;
  return (shard->count > 0) == (given->folder != NULL) ||
         plb_fail(error, PLB_ERROR_USAGE, _("--shards FOLDER goes with --shard or --merge"));
}

gboolean plb_call_train(PlbCall *call, const PlbShardOptions *given, const PlbMaterial *material,
                        const PlbTrainOptions *options, PlbRun **run, GError **error) {
  PlbShard shard;
  if (!plb_shard_options_parse(given, &shard, error))
    return FALSE;
  g_autofree char *key = shard.count ? key_of(material, options) : NULL;
  g_autoptr(PlbShares) shares = key ? plb_shares_new(shard, given->folder, key, error) : NULL;
  if (key && !shares)
    return FALSE;
  /* A shard picks settings from a part of the scores, so nothing that follows from them is kept. */
  PlbTrainOptions own = *options;
  own.explains &= shard.index == 0;
  g_autoptr(GPtrArray) unheard = g_ptr_array_new_with_free_func(g_free);
  plb_job_set_shares(call->job, shares);
  g_autoptr(PlbRun) made =
      plb_train(material, &own, call->job, shard.index ? unheard : call->warnings, error);
  plb_job_set_shares(call->job, NULL);
  if (!made)
    return FALSE;
  *run = shard.index ? NULL : g_steal_pointer(&made);
  return !shard.index || plb_shares_save(shares, error);
}
