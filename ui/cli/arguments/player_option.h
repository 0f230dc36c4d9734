/* player_option.h - --player, and the cells that show its times beside the right ones. */
#pragma once

#include "cli/arguments/song_options.h"
#include "player/rendition.h"

extern const struct option option_player;

struct player_choice {
    const struct player *player; /* NULL if none was asked for */
    struct ratio overhead_seconds;
    struct ratio tail_seconds;
};

bool read_player(const struct invocation *invocation, struct player_choice *choice);

/* As with_song. `rendition` is NULL if no player was asked for, and the rest of this file then does
 * nothing. */
enum exit_status with_player(const struct invocation *invocation,
                             bool (*work)(const struct invocation *invocation,
                                          const struct song *song, struct rendition *rendition));

/* These go straight after the position's. */
void add_player_columns(struct table *table, const struct rendition *rendition);
void write_player(struct table *table, struct rendition *rendition, uint16_t track,
                  const struct position *position);

/* As write_player, for one of the events at a position. */
void write_player_event(struct table *table, struct rendition *rendition, struct track_spot event,
                        const struct position *position);

/* As make_room_for_position, for the player's columns too. */
void make_room_for_player(struct table *table, struct rendition *rendition,
                          const struct position *last);

void add_player_end_columns(struct table *table, const struct rendition *rendition);
void write_player_end(struct table *table, struct rendition *rendition, const struct note *note);

/* In text, with its sign: "+0.125000". */
void write_drift(struct table *table, const struct column *column, struct ratio seconds);
