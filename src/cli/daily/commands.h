/* The commands for daily life. */
#pragma once

#include "cli/figures.h"

extern const PlbCommand plb_command_daily, plb_command_validate;
/* Ends in NULL. */
extern const PlbCommand *const plb_daily_commands[];
