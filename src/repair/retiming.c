#include "repair/retiming.h"

#include "check/open_notes.h"

struct retiming retiming_for(const struct song *song, const struct edit_list *edits)
{
    const struct tempo_map *map = &song->time.tempo;
    const struct edit *division = edit_list_find(edits, EDIT_DIVISION);
    const bool trims = edit_list_find(edits, EDIT_TRIM);
    const bool bakes_tempo = edit_list_find(edits, EDIT_BAKE_TEMPO);
    struct retiming retiming = {
        .source = map,
        .ticks_per_quarter = division ? (uint16_t)division->number : 0,
        .last_tick = trims && song->note_count > 0 ? music_end_tick(song) : song->end_tick,
    };

    /* The tempo that the music starts in: one before it may only hurry through a setup bar. */
    if (bakes_tempo)
        retiming.baked_tempo = tempo_map_at(map, song->first_note_tick)->us_per_quarter;

    /* Under SMPTE division this is 0, and rightly: there tempo moves no tick. */
    if (bakes_tempo && !division)
        retiming.ticks_per_quarter = map->division.ticks_per_quarter;
    return retiming;
}

uint64_t retime(const struct retiming *retiming, uint64_t tick)
{
    tick = MIN(tick, retiming->last_tick);
    if (retiming->ticks_per_quarter == 0)
        return tick;

    const struct ratio quarter =
        retiming->baked_tempo == 0
            ? tempo_map_quarter(retiming->source, ratio_whole(tick))
            : ratio_multiply(tempo_map_seconds(retiming->source, ratio_whole(tick)),
                             ratio_of(MICROSECONDS_PER_SECOND, retiming->baked_tempo));

    return tick_key(ratio_round(ratio_times(quarter, retiming->ticks_per_quarter)));
}
