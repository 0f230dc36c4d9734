#include "repair/steps.h"

#include "base/number.h"
#include "check/checker.h"
#include "check/silence.h"
#include "check/tempo_checks.h"
#include "repair/map_edits.h"
#include "repair/regrid.h"
#include "repair/rewrite.h"
#include "repair/sound_change.h"
#include "time/grid.h"

enum {
    SPARE_BRIDGES = 256
};

struct step {
    const struct time_map *time; /* the song's, or an edited copy */
    struct retiming retiming;
    uint16_t format;
    uint64_t least_end_tick;
};

static struct step plain_step(const struct song *song)
{
    return (struct step){&song->time, retiming_of(song), song->layout.format, 0};
}

/* The writer bridges a gap that no delta can hold, but a file of little else helps nobody. */
static bool gaps_are_bearable(const struct song *song, const struct retiming *retiming)
{
    uint128 bridges = 0;

    for (size_t i = 0; i < song->track_count; i++)
        bridges += retime(retiming, song->tracks[i].end_tick) / SMF_LONGEST_DELTA;
    return bridges <= (uint128)song->event_count + SPARE_BRIDGES;
}

static bool list_sound_change(const struct workpiece *work, const struct song *before,
                              const struct retiming *retiming)
{
    struct text *out = &work->changes->lines;
    struct sound_change change;

    if (!sound_change_find(&change, before, work->song, retiming))
        return FAIL_NO_MEMORY(work->failure);
    if (change.vanished_count > 0) {
        text_format(out, "end notes at the tick they start (%u); a finer division would keep them",
                    change.vanished_count);
        workpiece_end_line(work);
    }
    if (change.note_count > 0) {
        const struct position first = position_at_tick(&before->time, change.first_tick);

        text_format(out, "change the instrument or the length of %u note%s as heard, from bar ",
                    change.note_count, PLURAL(change.note_count));
        position_add_briefly(out, &first);
        workpiece_end_line(work);
    }
    return true;
}

static bool take_step(struct workpiece *work, const struct step *step)
{
    const struct song *song = work->song;
    const struct retiming *retiming = &step->retiming;
    const bool may_change_sound = retiming->ticks_per_quarter != 0 || retiming->cuts.count > 0 ||
                                  retiming->last_tick < song->end_tick ||
                                  step->format != song->layout.format;
    struct map_plan plan = {0};
    const struct rewrite rewrite = {song,  step->format,         retiming,
                                    &plan, step->least_end_tick, work->changes};

    if (!gaps_are_bearable(song, retiming))
        return FAIL(work->failure, "the song would be too many ticks long; try a lower division");

    struct smf_writer file = smf_writer_start(
        step->format,
        retiming->ticks_per_quarter != 0 ? retiming->ticks_per_quarter : song->layout.division,
        false);
    struct workpiece old = *work;

    file.bytes.is_cut |= !map_plan_make(&plan, song, step->time, retiming, work->changes) ||
                         !rewrite_tracks(&rewrite, &file);
    map_plan_free(&plan);

    /* The old song is kept a little longer, to compare with. */
    work->owned = NULL;

    const bool is_taken = workpiece_take_file(work, &file) &&
                          (!may_change_sound || list_sound_change(work, song, retiming));

    workpiece_close(&old);
    return is_taken;
}

static void add_seconds_between(struct text *out, const struct song *song, uint64_t tick,
                                uint64_t end_tick)
{
    number_add_fixed(out, ratio_subtract(song_seconds(song, end_tick), song_seconds(song, tick)),
                     3);
    text_add(out, " s of silence");
}

static bool cut_bars(struct workpiece *work, struct retiming *retiming, struct tick_span silence)
{
    const struct tick_span bars = whole_bars_within(work->song, silence);
    const struct position start = position_at_tick(&work->song->time, bars.start_tick);
    struct text *out = &work->changes->lines;

    if (bars.start_tick == bars.end_tick)
        return true;
    text_add(out, "drop ");
    add_seconds_between(out, work->song, bars.start_tick, bars.end_tick);
    text_add(out, " from bar ");
    position_add_briefly(out, &start);
    text_add(out, ", and keep the events in it");
    workpiece_end_line(work);
    return retiming_cut(retiming, bars.start_tick, bars.end_tick) || FAIL_NO_MEMORY(work->failure);
}

static bool plan_cuts(struct workpiece *work, struct retiming *retiming)
{
    const bool trims_start = edit_list_find(work->edits, EDIT_TRIM_START);
    struct checker checker;
    bool is_planned = !trims_start ||
                      cut_bars(work, retiming, (struct tick_span){0, work->song->first_note_tick});

    if (!is_planned ||
        !edit_list_has(work->edits, (struct edit){EDIT_MEND, FINDING_LONG_GAP, NULL}))
        return is_planned;
    if (!checker_run_for(&checker, work->song, FINDING_LONG_GAP, NULL, work->failure))
        return false;
    for (size_t i = 0; i < checker.findings.count && is_planned; i++) {
        const struct finding *gap = &checker.findings.items[i];

        if (gap->code == FINDING_LONG_GAP &&
            !(trims_start && gap->details[0] == work->song->first_note_tick))
            is_planned = cut_bars(work, retiming, (struct tick_span){gap->tick, gap->details[0]});
    }
    checker_close(&checker);
    return is_planned;
}

/* The end of a marked loop is part of the music, even if it is silent. */
static bool find_last_tick(const struct workpiece *work, uint64_t *tick)
{
    const struct song *song = work->song;
    const bool marks_loop_end =
        song->loop.convention == LOOP_CC116 || song->landmarks[LANDMARK_LOOP_END].count > 0;
    struct checker checker;

    *tick = song->end_tick;
    if (!edit_list_find(work->edits, EDIT_TRIM) || song->note_count == 0)
        return true;
    if (!checker_run(&checker, song, NULL, work->failure))
        return false;
    *tick = MAX(checker.music_end_tick, marks_loop_end ? song->loop.end_tick : 0);
    checker_close(&checker);
    return true;
}

static bool move_beats(struct workpiece *work)
{
    struct step step = plain_step(work->song);
    struct beat_maps maps = {0};
    struct time_map time = {0};
    bool is_done = !edits_move_beats(work->edits) || regrid_plan(&maps, work);

    if (is_done && (maps.pins.count > 0 || maps.is_out_of_memory)) {
        is_done = beat_maps_build(&time, &maps, work);
        step.time = &time;
        step.retiming.target = &time.tempo;
        step.retiming.ticks_per_quarter = time.tempo.division.ticks_per_quarter;
        is_done = is_done && take_step(work, &step);
    }
    time_map_free(&time);
    beat_maps_free(&maps);
    return is_done;
}

/* These come before any rescaling, so that their positions are those of the input. */
static bool edit_maps_and_cut(struct workpiece *work)
{
    struct step step = plain_step(work->song);
    struct time_map edited = {0};
    uint64_t last_tick;
    bool is_done = plan_cuts(work, &step.retiming);

    if (is_done && edits_change_maps(work->edits)) {
        is_done = find_last_tick(work, &last_tick) && map_edits_apply(&edited, work, last_tick);
        step.time = &edited;
    }
    if (is_done && (step.time == &edited || step.retiming.cuts.count > 0))
        is_done = take_step(work, &step);
    time_map_free(&edited);
    ARRAY_FREE(&step.retiming.cuts);
    return is_done;
}

static void list_baking(const struct workpiece *work, const struct retiming *retiming)
{
    const struct song *song = work->song;
    const struct map_event_list *tempos = &song->time.stored[MAP_TEMPO];
    struct text *out = &work->changes->lines;

    if (tempos->count == 1 && song->time.first_usable_tick[MAP_TEMPO] == 0 &&
        tempos->items[0].offset < song->tracks[0].end_offset)
        return;
    text_format(out, "replace %zu tempo event%s by one of ", tempos->count, PLURAL(tempos->count));
    tempo_add(out, retiming->baked_tempo);
    if (retiming->ticks_per_quarter != 0 && song->time.tempo.changes.count > 1) {
        text_add(out, ", rounding each event by at most ");
        number_add_trimmed(
            out, ratio_of(retiming->baked_tempo, (int128)2000 * retiming->ticks_per_quarter), 3);
        text_add(out, " ms");
    }
    workpiece_end_line(work);
}

static bool reshape(struct workpiece *work, uint16_t format)
{
    const struct song *song = work->song;
    struct step step = plain_step(song);

    step.format = format;
    retiming_rescale(&step.retiming, song, work->edits);
    if (!find_last_tick(work, &step.retiming.last_tick))
        return false;
    if (step.retiming.baked_tempo != 0)
        list_baking(work, &step.retiming);
    if (step.retiming.last_tick < song->end_tick) {
        text_add(&work->changes->lines, "drop ");
        add_seconds_between(&work->changes->lines, song, step.retiming.last_tick, song->end_tick);
        text_add(&work->changes->lines, ", moving any events in it to the end of the last note");
        workpiece_end_line(work);
    }
    return take_step(work, &step);
}

static bool pad(struct workpiece *work)
{
    const struct song *song = work->song;
    const struct position line = grid_line(&song->time, GRID_BAR, song_bar_count(song));
    struct step step = plain_step(song);

    step.least_end_tick = tick_key(ratio_floor(line.tick));
    if (!edit_list_find(work->edits, EDIT_PAD) || step.least_end_tick <= song->end_tick)
        return true;
    text_add(&work->changes->lines, "add ");
    add_seconds_between(&work->changes->lines, song, song->end_tick, step.least_end_tick);
    text_add(&work->changes->lines, ", to end on the line of bar ");
    position_add_briefly(&work->changes->lines, &line);
    workpiece_end_line(work);
    return take_step(work, &step);
}

bool run_steps(struct workpiece *work, uint16_t format)
{
    return move_beats(work) && edit_maps_and_cut(work) && reshape(work, format) && pad(work);
}
