/* sound_change.h - the last word on whether a rewrite has kept what is heard. */
#pragma once

#include "repair/retiming.h"
#include "repair/workpiece.h"

/* Compares the workpiece's song with the one that it was made from, and lists what differs. */
bool sound_change_list(const struct workpiece *work, const struct song *before,
                       const struct retiming *retiming);
