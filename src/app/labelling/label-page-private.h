#pragma once

#include "app/labelling/label-page.h"
#include "app/labelling/sway-panel.h"
#include "app/labelling/timeline.h"
#include "app/labelling/transfer-panel.h"
#include "app/progress.h"
#include "app/video-panel.h"

struct _PlbLabelPage {
  AdwBin parent;
  PlbSession *session;
  PlbWork *work, *project_work; /* on the recording, and on all */
  GtkStack *stack;
  PlbTimeline *timeline;
  PlbSwayPanel *sway_panel;
  PlbTransferPanel *transfer_panel;
  PlbVideoPanel *video_panel;
  PlbProgress *progress;
  GtkLabel *title, *subtitle, *kind_label, *selection_times, *provenance, *note, *review_text,
      *cursor_time, *protocol_name;
  GtkMenuButton *kind_button, *warnings_button;
  AdwButtonContent *warnings_content, *rater_content;
  GtkButton *play_button;
  GtkWidget *delete_button, *aborted, *review_bar, *doubt_button;
  GtkWindow *detector_window; /* weak */
  GtkBox *channel_list;
  GMenu *task_menu, *event_menu, *protocol_menu, *warnings_menu;
  const PlbProtocol *listed_protocol;
  GSimpleActionGroup *actions;
  int warning_index;
  guint tick;
  gint64 tick_us;
};

#define PLB_LABEL_ACTION(function)                                                                 \
  static void function(GSimpleAction *action, GVariant *value, gpointer data)
#define SESSION (PLB_LABEL_PAGE(data)->session)

void plb_label_page_add_actions(PlbLabelPage *self);
void plb_label_page_add_suggesting(PlbLabelPage *self);
void plb_label_page_add_activity(PlbLabelPage *self);
void plb_label_page_add_scoring(PlbLabelPage *self);
void plb_label_page_add_figure(PlbLabelPage *self);
void plb_label_page_add_navigation(PlbLabelPage *self);
void plb_label_page_add_keys(PlbLabelPage *self);
void plb_label_page_update_actions(PlbLabelPage *self);
