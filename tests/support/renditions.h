/* renditions.h - faulty players for tests. What these return lasts until the test ends. */
#pragma once

#include "player/survey.h"

struct rendition *rendition_of(const struct song *song, const char *player_name);

/* Already done. */
struct survey *survey_of(const struct song *song);
