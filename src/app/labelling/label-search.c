#include "app/labelling/label-search.h"

static void search_free(gpointer data) {
  PlbLabelSearch *search = data;
  g_clear_pointer(&search->found, g_array_unref);
  g_clear_pointer(&search->scores, plb_table_unref);
  g_ptr_array_unref(search->warnings);
  plb_content_unref(search->content);
  g_free(search);
}

static void on_done(gpointer owner, gpointer data, const GError *error) {
  PlbLabelPage *page = owner;
  const PlbLabelSearch *search = data;
  if (error)
    plb_session_say(page->session, "%s", error->message);
  else
    search->show(page, search);
}

void plb_label_search_start(PlbLabelPage *page, gboolean everywhere, const char *title,
                            PlbWorkFunc find, PlbFoundFunc show) {
  const PlbSession *session = page->session;
  PlbLabelSearch *search = g_new(PlbLabelSearch, 1);
  *search = (PlbLabelSearch){plb_content_ref(session->content),
                             everywhere ? NULL : session->recording, session->view,
                             .warnings = g_ptr_array_new_with_free_func(g_free), .show = show};
  /* Work on the whole project goes on when another recording is opened. */
  PlbWork **slot = everywhere ? &page->project_work : &page->work;
  plb_work_start(slot, page, find, on_done, search, search_free);
  plb_progress_follow(page->progress, slot, title);
}
