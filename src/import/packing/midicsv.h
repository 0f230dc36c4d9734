/* midicsv.h - the text that midicsv writes, turned back into a MIDI file. */
#pragma once

#include "import/packing/unpacking.h"

/* What divides the cells of midicsv text; 0 if this is some other text. */
char midicsv_find_separator(const char *text);

/* A line that cannot be read is a flaw, and is left out. Only a bad Header is a failure. */
bool midicsv_read(struct unpacking *unpacking, char separator);
