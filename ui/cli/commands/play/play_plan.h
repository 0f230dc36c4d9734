/* play_plan.h - the options of `play` and `render`, as a plan. Whatever fails here has been
 * reported. */
#pragma once

#include "cli/arguments/song_options.h"
#include "transport/schedule.h"

extern const struct option option_speed;
extern const struct option option_tempo;
extern const struct option option_clock_rate;
extern const struct option option_loop;
extern const struct option option_no_clock;
extern const struct option option_clock_only;
extern const struct option option_mtc;
extern const struct option option_click;

/* `rendition` may be NULL. It also says where a follower cannot be put exactly at --from. */
bool read_play_plan(const struct invocation *invocation, const struct song *song,
                    struct rendition *rendition, bool is_for_synth, struct play_plan *plan);
