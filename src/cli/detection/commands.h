/* The commands for finding tasks and events. */
#pragma once

#include "cli/command.h"
#include "study/detection/reference.h"

extern const PlbCommand plb_command_suggest, plb_command_detect, plb_command_evaluate,
    plb_command_tune, plb_command_chair_tests;
/* Ends in NULL. */
extern const PlbCommand *const plb_detection_commands[];

/* Options that several of them take. */
#define PLB_POSITION_OPTION(text)                                                                  \
  {                                                                                                \
    "position", 0, 0, G_OPTION_ARG_STRING, (text),                                                 \
        N_("Where the sensor was worn: ear, chest or lower-back"), N_("NAME")                      \
  }
#define PLB_METHOD_OPTION(text)                                                                    \
  {                                                                                                \
    "method", 0, 0, G_OPTION_ARG_STRING, (text),                                                   \
        N_("kinematic (default), or the published adamowicz or adamowicz-lab"), N_("NAME")         \
  }
#define PLB_POSTURES_OPTION(text)                                                                  \
  {                                                                                                \
    "postures", 0, 0, G_OPTION_ARG_STRING, (text),                                                 \
        N_("sequence (default), or the published state machine albites-sanabria"), N_("NAME")      \
  }
#define PLB_PRESET_OPTION(text)                                                                    \
  {                                                                                                \
    "preset", 0, 0, G_OPTION_ARG_FILENAME, (text),                                                 \
        N_("A preset’s file, a tuned project, or “standard” (default: the project’s own)"),        \
        N_("PATH")                                                                                 \
  }
#define PLB_REFERENCE_OPTIONS(options, tolerance)                                                  \
  {"tolerance",                                                                                    \
   0,                                                                                              \
   0,                                                                                              \
   G_OPTION_ARG_STRING,                                                                            \
   &(tolerance),                                                                                   \
   N_("Largest gap between an event and its label (default: 2)"),                                  \
   "S"},                                                                                           \
  {                                                                                                \
    "complete", 0, 0, G_OPTION_ARG_NONE, &(options).is_complete,                                   \
        N_("Take recordings without a labelled transfer to have none")                             \
  }
