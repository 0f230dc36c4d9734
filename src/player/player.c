#include "player/player.h"

const struct player *player_find(const char *name)
{
    for (size_t i = 0; i < player_count; i++) {
        if (strcmp(players[i].name, name) == 0)
            return &players[i];
    }
    return NULL;
}

static struct timing timing_at_start(const struct song *song)
{
    return (struct timing){
        .smpte_seconds_per_tick = song->time.tempo.steady_per_tick,
        .ticks_per_quarter = song->time.tempo.division.ticks_per_quarter,
        .us_per_quarter = DEFAULT_US_PER_QUARTER,
        .signature = DEFAULT_SIGNATURE,
        .is_drop_frame = song->layout.division >> 8 == (uint8_t)-29,
    };
}

struct timing player_first_timing(const struct player *player, const struct song *song)
{
    struct timing timing = timing_at_start(song);

    if (player->clock.ticks_per_quarter != 0)
        timing.ticks_per_quarter = player->clock.ticks_per_quarter;
    if (player->clock.read_division)
        timing.ticks_per_quarter = player->clock.read_division(song);
    if (player->tempo.first_us_per_quarter)
        timing.us_per_quarter = player->tempo.first_us_per_quarter(song);
    if (player->bars.first_signature)
        timing.signature = player->bars.first_signature(song);
    return timing;
}

bool player_reads(const struct player *player, const struct song *song, enum map_kind kind,
                  const struct map_event *event)
{
    map_event_filter *reads = kind == MAP_TEMPO ? player->tempo.reads : player->bars.reads;

    return map_event_is_usable(event, kind) && (!reads || reads(song, event));
}

struct ratio player_seconds_per_tick(const struct player *player, const struct timing *timing)
{
    return player->clock.seconds_per_tick ? player->clock.seconds_per_tick(timing)
                                          : right_seconds_per_tick(timing);
}
