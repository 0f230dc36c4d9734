/* analysis.h - checking the song that is shown, and trying the players on it. */
#pragma once

#include "base/failure.h"

struct app;

struct analysis {
    bool is_check_stopped;
    bool wants_players;
};

/* Gives an idle worker what the song still lacks. */
void analysis_advance(struct app *app);

/* For when another version is shown. */
void analysis_restart(struct app *app);

/* Has the players tried on the song, as their view and a chosen one's column need. */
void analysis_want_players(struct app *app);
bool analysis_awaits_players(const struct app *app);

/* Adds to what the players are ranked against; no words forget it all. */
bool analysis_saw(struct app *app, const char *words, struct failure *failure);
