#include "repair/retiming.h"

struct retiming retiming_of(const struct song *song)
{
    return (struct retiming){.source = &song->time.tempo, .last_tick = song->end_tick};
}

void retiming_rescale(struct retiming *retiming, const struct song *song,
                      const struct edit_list *edits)
{
    const struct edit *division = edit_list_find(edits, EDIT_DIVISION);

    if (edit_list_find(edits, EDIT_BAKE_TEMPO)) {
        /* The tempo that the music starts in: one before it may only hurry through a setup bar. */
        retiming->baked_tempo =
            tempo_map_at(retiming->source, song->first_note_tick)->us_per_quarter;

        /* Under SMPTE division this is 0, and rightly: there tempo moves no tick. */
        retiming->ticks_per_quarter = retiming->source->division.ticks_per_quarter;
    }
    if (division)
        retiming->ticks_per_quarter = (uint16_t)division->number;
}

bool retiming_cut(struct retiming *retiming, uint64_t tick, uint64_t end_tick)
{
    const struct cut cut = {tick, end_tick, tick - retime(retiming, tick)};

    return ARRAY_PUSH(&retiming->cuts, cut);
}

uint64_t retime(const struct retiming *retiming, uint64_t tick)
{
    tick = MIN(tick, retiming->last_tick);

    const size_t cuts_begun = ARRAY_COUNT_BEFORE(&retiming->cuts, tick);

    if (cuts_begun > 0) {
        const struct cut *cut = &retiming->cuts.items[cuts_begun - 1];

        return tick - cut->ticks_cut_before - (MIN(tick, cut->end_tick) - cut->tick);
    }
    if (retiming->ticks_per_quarter == 0)
        return tick;
    if (retiming->target)
        return tick_key(ratio_round(tempo_map_tick_at_seconds(
            retiming->target, tempo_map_seconds(retiming->source, ratio_whole(tick)))));

    const struct ratio quarter =
        retiming->baked_tempo == 0
            ? tempo_map_quarter(retiming->source, ratio_whole(tick))
            : ratio_multiply(tempo_map_seconds(retiming->source, ratio_whole(tick)),
                             ratio_of(MICROSECONDS_PER_SECOND, retiming->baked_tempo));

    return tick_key(ratio_round(ratio_times(quarter, retiming->ticks_per_quarter)));
}
