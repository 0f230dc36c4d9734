/* song_checks.h - what the division and the length of a song mean for its players. */
#pragma once

#include "check/finding_log.h"

void check_song(struct finding_log *log, const struct song *song);
