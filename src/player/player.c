#include "player/player.h"

const struct player *player_find(const char *name)
{
    for (size_t i = 0; i < player_count; i++) {
        if (strcmp(players[i].name, name) == 0)
            return &players[i];
    }
    return NULL;
}

struct belief belief_of_song(const struct song *song)
{
    return (struct belief){
        .smpte_seconds_per_tick = song->time.tempo.steady_per_tick,
        .ticks_per_quarter = song->time.tempo.division.ticks_per_quarter,
        .us_per_quarter = DEFAULT_US_PER_QUARTER,
        .signature = DEFAULT_SIGNATURE,
        .is_drop_frame = song->layout.division >> 8 == (uint8_t)-29,
    };
}

struct belief player_first_belief(const struct player *player, const struct song *song)
{
    struct belief belief = belief_of_song(song);

    if (player->clock.ticks_per_quarter != 0)
        belief.ticks_per_quarter = player->clock.ticks_per_quarter;
    if (player->clock.read_division)
        belief.ticks_per_quarter = player->clock.read_division(song);
    if (player->tempo.first_us_per_quarter)
        belief.us_per_quarter = player->tempo.first_us_per_quarter(song);
    if (player->bars.first_signature)
        belief.signature = player->bars.first_signature(song);
    return belief;
}

bool player_reads(const struct player *player, const struct song *song, enum map_kind kind,
                  const struct map_event *event)
{
    map_event_filter *reads = kind == MAP_TEMPO ? player->tempo.reads : player->bars.reads;

    return map_event_is_usable(event, kind) && (!reads || reads(song, event));
}

struct ratio player_seconds_per_tick(const struct player *player, const struct belief *belief)
{
    return player->clock.seconds_per_tick ? player->clock.seconds_per_tick(belief)
                                          : belief_seconds_per_tick(belief);
}
