#pragma once

#include "app/label-page.h"
#include "app/sway-panel.h"
#include "app/timeline.h"

struct _PlbLabelPage {
  AdwBin parent;
  PlbSession *session;
  GtkStack *stack;
  PlbTimeline *timeline;
  PlbSwayPanel *sway_panel;
  GtkLabel *title, *subtitle, *selection_times;
  GtkMenuButton *kind_button, *protocol_button;
  GtkLabel *kind_label;
  GtkWidget *delete_button, *aborted;
  GMenu *task_menu, *event_menu, *protocol_menu;
  const PlbProtocol *listed_protocol;
  GSimpleActionGroup *actions;
};

void plb_label_page_add_actions(PlbLabelPage *self);
void plb_label_page_update_actions(PlbLabelPage *self);
