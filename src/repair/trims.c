#include "repair/trims.h"

#include "base/number.h"
#include "check/checker.h"

void add_silence(struct text *out, const struct time_map *time, struct tick_span span)
{
    number_add_fixed(out,
                     ratio_subtract(tempo_map_seconds(&time->tempo, ratio_whole(span.end_tick)),
                                    tempo_map_seconds(&time->tempo, ratio_whole(span.start_tick))),
                     3);
    text_add(out, " s of silence");
}

/* The end of a marked loop is part of the music, even if it is silent. */
static uint64_t marked_end_tick(const struct song *song)
{
    return song->loop.convention == LOOP_CC116 || song->landmarks[LANDMARK_LOOP_END].count > 0
               ? song->loop.end_tick
               : 0;
}

bool silences_find(struct silences *silences, const struct new_maps *maps)
{
    const struct workpiece *work = maps->work;
    const struct song song = new_maps_song(maps);
    const bool cuts_start = edit_list_find(work->edits, EDIT_TRIM_START);
    const bool cuts_end = edit_list_find(work->edits, EDIT_TRIM) && song.note_count > 0;
    const bool cuts_gaps =
        edit_list_has(work->edits, (struct edit){EDIT_MEND, .code = FINDING_LONG_GAP});
    bool has_room =
        !cuts_start || ARRAY_PUSH(&silences->spans, (struct tick_span){0, song.first_note_tick});
    const struct progress progress = workpiece_progress(work, REPAIR_PLANNING);
    struct checker checker;

    silences->last_tick = song.end_tick;
    if (!cuts_end && !cuts_gaps)
        return has_room || FAIL_NO_MEMORY(work->failure);
    if (!checker_run_for(&checker, &song, FINDING_LONG_GAP, &progress, work->failure))
        return false;
    for (size_t i = 0; i < checker.findings.count && cuts_gaps; i++) {
        const struct finding *gap = &checker.findings.items[i];

        if (gap->code == FINDING_LONG_GAP &&
            !(cuts_start && gap->details[0] == song.first_note_tick))
            has_room &=
                ARRAY_PUSH(&silences->spans, (struct tick_span){gap->tick, gap->details[0]});
    }
    if (cuts_end)
        silences->last_tick = MAX(checker.music_end_tick, marked_end_tick(&song));
    checker_close(&checker);
    return has_room || FAIL_NO_MEMORY(work->failure);
}

/* A pickup that was declared is no bar to be dropped: it moves on by whole bars. */
static struct tick_span bars_to_cut(const struct new_maps *maps, struct tick_span silence)
{
    const uint64_t kept_ticks = silence.start_tick == 0 && maps->pickup ? maps->pickup_end_tick : 0;
    struct tick_span bars = whole_bars_within(
        &maps->time, (struct tick_span){retime(&maps->retiming, silence.start_tick),
                                        retime(&maps->retiming, silence.end_tick) + kept_ticks});

    bars.end_tick -= MIN(bars.end_tick, kept_ticks);
    return bars;
}

bool trims_cut_bars(struct move *cuts, const struct new_maps *maps, const struct silences *silences)
{
    struct text *out = &maps->work->changes->lines;

    for (size_t i = 0; i < silences->spans.count; i++) {
        const struct tick_span bars = bars_to_cut(maps, silences->spans.items[i]);
        const struct position start = position_at_tick(&maps->time, bars.start_tick);

        if (bars.start_tick == bars.end_tick)
            continue;
        if (!move_splice(cuts, bars.start_tick, bars.end_tick, 0))
            return FAIL_NO_MEMORY(maps->work->failure);
        text_add(out, "drop ");
        add_silence(out, &maps->time, bars);
        text_add(out, " from bar ");
        position_add_briefly(out, &start);
        text_add(out, ", and keep the events in it");
        workpiece_end_line(maps->work);
    }
    return true;
}

bool trims_cut_ending(struct move *cuts, struct new_maps *maps, uint64_t last_tick)
{
    struct change_list *changes = maps->work->changes;

    if (last_tick >= maps->end_tick)
        return true;
    text_add(&changes->lines, "drop ");
    add_silence(&changes->lines, &maps->time, (struct tick_span){last_tick, maps->end_tick});
    text_add(&changes->lines, ", moving any events in it to the end of the last note");
    workpiece_end_line(maps->work);
    for (enum map_kind kind = 0; kind < MAP_KIND_COUNT; kind++)
        changes->extras[REPAIR_TRIMMED_MAP_EVENTS] += new_maps_drop_after(maps, kind, last_tick);
    return move_splice(cuts, last_tick, maps->end_tick, 0) || FAIL_NO_MEMORY(maps->work->failure);
}
