/* steps.h - the repairs that write every event again: new maps, cuts, a new division or format. */
#pragma once

#include "repair/workpiece.h"

/* Leaves the song in standard form, in this format, with every edit but the mends applied. */
bool run_steps(struct workpiece *work, uint16_t format);
