#include "player/rendition.h"

static int compare_file_order(const void *first, const void *second)
{
    const struct map_event *a = first;
    const struct map_event *b = second;

    return ORDER_OF(a->offset, b->offset);
}

static int compare_ticks(const void *first, const void *second)
{
    const struct map_event *a = first;
    const struct map_event *b = second;

    return a->tick != b->tick ? ORDER_OF(a->tick, b->tick) : compare_file_order(a, b);
}

static uint32_t export_division(const struct song_passes *passes)
{
    return passes->export_ticks_per_quarter != 0 ? passes->export_ticks_per_quarter
                                                 : USUAL_EXPORT_TICKS_PER_QUARTER;
}

bool song_passes_make_ticks(struct song_passes *passes, const struct progress *progress)
{
    return passes->ticks.blocks.items || event_ticks_make(&passes->ticks, passes->song, progress);
}

bool song_passes_make_sums(struct song_passes *passes, const struct progress *progress)
{
    return passes->sums.song ||
           delta_sums_make(&passes->sums, passes->song, export_division(passes), progress);
}

void song_passes_free(struct song_passes *passes)
{
    event_ticks_free(&passes->ticks);
    delta_sums_free(&passes->sums);
}

size_t rendition_gap_count(const struct rendition *rendition, struct ratio tick)
{
    return event_ticks_count_before(&rendition->passes->ticks, tick_key(ratio_ceiling(tick)));
}

/* `tick` is the spot's, with any fraction. */
static struct ratio moved_tick(const struct rendition *rendition, struct track_spot spot,
                               struct ratio tick)
{
    const struct player *rules = rendition->rules;
    const struct ratio scale =
        player_is_exporter(rules) ? ratio_of(export_division(rendition->passes),
                                             rendition->song->time.tempo.division.ticks_per_quarter)
                                  : ratio_whole(1);

    if (rules->ticks.mistake == TICKS_ARE_FLOORED)
        return ratio_whole(ratio_floor(ratio_multiply(tick, scale)));

    const struct moved_tick last =
        delta_sums_at(&rendition->passes->sums, rules->ticks.mistake, spot);
    const struct ratio rest = ratio_subtract(tick, ratio_whole(last.right));

    return rest.numerator == 0 ? ratio_whole(last.moved)
                               : ratio_add(ratio_whole(last.moved), ratio_multiply(rest, scale));
}

static struct ratio clock_seconds(const struct rendition *rendition, struct track_spot spot,
                                  struct ratio tick)
{
    const struct player *rules = rendition->rules;
    struct ratio seconds;

    if (player_errs_gap_by_gap(rules))
        seconds = gap_clock_seconds(&rendition->gap_clock, tick);
    else
        seconds = tempo_clock_seconds(
            &rendition->tempo_clock, spot.track,
            rules->ticks.mistake == TICKS_ARE_RIGHT ? tick : moved_tick(rendition, spot, tick));
    if (rules->clock.sends_one_event_a_poll)
        seconds = ratio_max(seconds, poll_clock_seconds(&rendition->poll_clock, spot));
    return seconds;
}

/* For a player that moves tempos, or keeps them in the order of the file. */
static bool copy_tempos(struct rendition *rendition)
{
    const struct map_event_list *stored = &rendition->song->time.stored[MAP_TEMPO];
    const bool moves_ticks = rendition->rules->ticks.mistake != TICKS_ARE_RIGHT;
    struct map_event_list *own = &rendition->own_tempos;

    if (!ARRAY_RESERVE(own, stored->count))
        return false;
    for (; own->count < stored->count; own->count++) {
        struct map_event event = stored->items[own->count];

        if (moves_ticks) {
            const struct track_spot spot = {song_track_at(rendition->song, event.offset)->index,
                                            event.tick, event.offset};

            event.tick =
                tick_key(ratio_floor(moved_tick(rendition, spot, ratio_whole(event.tick))));
        }
        own->items[own->count] = event;
    }
    if (moves_ticks || rendition->rules->tempo.source != TEMPOS_OF_ALL_TRACKS)
        ARRAY_SORT(own, moves_ticks ? compare_ticks : compare_file_order);
    return true;
}

/* They keep their order, so of several that wait for one quarter the latest wins. */
static void delay_tempos(struct map_event_list *tempos, uint32_t ticks_per_quarter)
{
    for (size_t i = 0; i < tempos->count; i++) {
        uint64_t *tick = &tempos->items[i].tick;

        *tick += (ticks_per_quarter - *tick % ticks_per_quarter) % ticks_per_quarter;
    }
}

static bool open_tempo_clock(struct rendition *rendition)
{
    const struct song *song = rendition->song;
    const struct player *rules = rendition->rules;
    const bool has_own_tempos = rules->tempo.source != TEMPOS_OF_ALL_TRACKS ||
                                rules->ticks.mistake != TICKS_ARE_RIGHT ||
                                rules->tempo.waits_for_quarter;
    struct timing timing = player_first_timing(rules, song);

    if (player_is_exporter(rules) ||
        (rules->clock.prefers_export_division && rendition->passes->export_ticks_per_quarter != 0))
        timing.ticks_per_quarter = export_division(rendition->passes);
    if (has_own_tempos && !copy_tempos(rendition))
        return false;
    if (rules->tempo.waits_for_quarter)
        delay_tempos(&rendition->own_tempos, timing.ticks_per_quarter);
    return tempo_clock_open(&rendition->tempo_clock, song, rules,
                            has_own_tempos ? &rendition->own_tempos : &song->time.stored[MAP_TEMPO],
                            timing);
}

static struct ratio lead_in_seconds(const struct rendition *rendition)
{
    const struct song *song = rendition->song;

    for (size_t i = 0; i < song->track_count; i++) {
        const struct track *track = &song->tracks[i];

        if (track->note_count > 0 && track->first_note_tick == song->first_note_tick)
            return clock_seconds(rendition,
                                 (struct track_spot){track->index, track->first_note_tick, 0},
                                 ratio_whole(track->first_note_tick));
    }
    return ratio_whole(0);
}

static bool open_parts(struct rendition *rendition, const struct progress *progress)
{
    const struct song *song = rendition->song;
    const struct player *rules = rendition->rules;
    const struct tempo_clock *tempo_clock = &rendition->tempo_clock;
    struct song_passes *passes = rendition->passes;

    if ((player_errs_gap_by_gap(rules) || rules->clock.oversleeps) &&
        !song_passes_make_ticks(passes, progress))
        return false;
    if (player_sums_deltas_wrongly(rules) && !song_passes_make_sums(passes, progress))
        return false;
    if (rules->errs & ERRS_IN_BARS && !bar_counter_open(&rendition->bar_counter, song, rules))
        return false;
    if (!(rules->errs & ERRS_IN_SECONDS))
        return true;
    if (!open_tempo_clock(rendition) ||
        (player_errs_gap_by_gap(rules) &&
         !gap_clock_open(&rendition->gap_clock, tempo_clock, &passes->ticks, progress)) ||
        (rules->clock.sends_one_event_a_poll &&
         !poll_clock_open(&rendition->poll_clock, tempo_clock, progress)))
        return false;
    if (rules->span.skips_lead_in)
        rendition->skipped_seconds = lead_in_seconds(rendition);
    return !plays_several_sequences(rules, song) ||
           sequence_times_find(&rendition->sequences, song, rules, progress);
}

bool rendition_open_combination(struct rendition *rendition, const struct combination *combination,
                                struct song_passes *passes, const struct progress *progress)
{
    *rendition = (struct rendition){
        .song = passes->song,
        .combination = *combination,
        .player = combination->parts[0],
        .rules = &rendition->merged,
        .merged = combination_merged(combination, passes->song->time.tempo.division.is_smpte),
        .passes = passes,
        .skipped_seconds = ratio_whole(0),
    };
    if (open_parts(rendition, progress))
        return true;
    rendition_close(rendition);
    return false;
}

bool rendition_open(struct rendition *rendition, const struct song *song,
                    const struct player *player)
{
    const struct combination combination = combination_of(player);
    struct song_passes *own = calloc(1, sizeof *own);

    *rendition = (struct rendition){0};
    if (!own)
        return false;
    own->song = song;
    if (rendition_open_combination(rendition, &combination, own, NULL))
        return rendition->owns_passes = true;
    song_passes_free(own);
    free(own);
    return false;
}

void rendition_close(struct rendition *rendition)
{
    bar_counter_close(&rendition->bar_counter);
    gap_clock_close(&rendition->gap_clock);
    tempo_clock_close(&rendition->tempo_clock);
    poll_clock_close(&rendition->poll_clock);
    ARRAY_FREE(&rendition->own_tempos);
    if (rendition->owns_passes) {
        song_passes_free(rendition->passes);
        free(rendition->passes);
    }
    *rendition = (struct rendition){0};
}

static struct ratio spot_seconds(const struct rendition *rendition, struct track_spot spot,
                                 struct ratio tick)
{
    if (!(rendition->rules->errs & ERRS_IN_SECONDS))
        return tempo_map_seconds(&rendition->song->time.tempo, tick);

    struct ratio seconds = clock_seconds(rendition, spot, tick);

    if (rendition->rules->clock.oversleeps)
        seconds = ratio_add(seconds, ratio_times(rendition->combination.overhead_seconds,
                                                 rendition_gap_count(rendition, tick)));
    if (rendition->rules->span.skips_lead_in)
        seconds = ratio_max(ratio_subtract(seconds, rendition->skipped_seconds), ratio_whole(0));
    if (plays_several_sequences(rendition->rules, rendition->song))
        seconds = ratio_add(seconds, rendition->sequences.start_seconds);
    return seconds;
}

static struct ratio track_seconds(const struct rendition *rendition, uint16_t track,
                                  struct ratio tick)
{
    return spot_seconds(rendition,
                        (struct track_spot){track, tick_key(ratio_floor(tick)), WHOLE_TICK}, tick);
}

struct ratio rendition_event_seconds(const struct rendition *rendition, struct track_spot event)
{
    return spot_seconds(rendition, event, ratio_whole(event.tick));
}

/* Tracks without notes are not heard, so they count only if there is no other. */
static struct ratio worst_seconds(const struct rendition *rendition, struct ratio tick)
{
    const struct song *song = rendition->song;
    const struct ratio right = tempo_map_seconds(&song->time.tempo, tick);
    struct ratio worst = right;
    struct ratio worst_miss = ratio_whole(0);

    for (size_t i = 0; i < song->track_count; i++) {
        if (song->tracks[i].note_count == 0 && song->note_count > 0)
            continue;

        const struct ratio seconds = track_seconds(rendition, song->tracks[i].index, tick);
        const struct ratio miss = ratio_absolute(ratio_subtract(seconds, right));

        if (ratio_compare(miss, worst_miss) > 0) {
            worst = seconds;
            worst_miss = miss;
        }
    }
    return worst;
}

struct ratio rendition_seconds(const struct rendition *rendition, uint16_t track, struct ratio tick)
{
    if (track == WORST_TRACK && player_splits_tracks(rendition->rules))
        return worst_seconds(rendition, tick);
    return track_seconds(rendition, track, tick);
}

struct ratio rendition_note_end_seconds(const struct rendition *rendition, const struct note *note)
{
    if (rendition->rules->clock.freezes_note_lengths) {
        const struct ratio start = rendition_note_seconds(rendition, note);
        const struct tempo_line line =
            tempo_clock_line(&rendition->tempo_clock, note->track, note->tick);

        return ratio_add(start, ratio_times(line.seconds_per_tick, note->end_tick - note->tick));
    }

    const struct ratio end = rendition_event_seconds(
        rendition, (struct track_spot){note->track, note->end_tick,
                                       note->end_offset != 0 ? note->end_offset : WHOLE_TICK});

    if (player_jumps_back(rendition->rules) || end.numerator < 0)
        return ratio_max(rendition_note_seconds(rendition, note), end);
    return end;
}

struct position rendition_position(const struct rendition *rendition, uint16_t track,
                                   const struct position *position)
{
    struct position played = *position;

    if (rendition->rules->errs & ERRS_IN_SECONDS)
        played.seconds = rendition_seconds(rendition, track, position->tick);
    if (!(rendition->rules->errs & ERRS_IN_BARS))
        return played;

    const struct counted_beat beat = bar_counter_locate(&rendition->bar_counter, position);
    const struct ratio beat_tick =
        ratio_subtract(position->tick,
                       tempo_map_tick_at_quarter(&rendition->song->time.tempo, beat.start_quarter));
    const bool is_on_beat =
        beat_tick.numerator <= 0 || ratio_compare(position->quarter, beat.start_quarter) == 0;

    played.bar = beat.bar;
    played.beat = beat.beat;
    played.beat_tick = is_on_beat ? ratio_whole(0) : beat_tick;
    return played;
}

static struct ratio length_without_tail(const struct rendition *rendition)
{
    const struct song *song = rendition->song;
    const struct span_stage *span = &rendition->rules->span;
    const uint64_t last_tick = span->last_tick ? span->last_tick(song) : song->end_tick;
    struct ratio longest = ratio_whole(0);

    if (plays_several_sequences(rendition->rules, song))
        return rendition->sequences.length_seconds;
    if (!player_splits_tracks(rendition->rules))
        return track_seconds(rendition, WORST_TRACK, ratio_whole(last_tick));
    for (const struct track *track = song->tracks; track < song->tracks + song->track_count;
         track++)
        longest = ratio_max(longest, track_seconds(rendition, track->index,
                                                   ratio_whole(MIN(track->end_tick, last_tick))));
    return longest;
}

struct ratio rendition_length_seconds(const struct rendition *rendition)
{
    const bool has_tail = rendition->rules->span.adds_tail && rendition->song->event_count > 0;
    struct ratio seconds = length_without_tail(rendition);

    if (rendition->rules->span.floors_length_to_ms)
        seconds = ratio_of(ratio_floor(ratio_times(seconds, 1000)), 1000);
    return ratio_add(seconds, has_tail ? rendition->combination.tail_seconds : ratio_whole(0));
}

int128 rendition_bar_count(const struct rendition *rendition)
{
    if (!(rendition->rules->errs & ERRS_IN_BARS))
        return song_bar_count(rendition->song);

    const struct position right = song_end(rendition->song);
    const struct position end = rendition_position(rendition, WORST_TRACK, &right);

    return end.bar - position_is_on_bar_line(&end);
}

static uint64_t next_stored_tick(const struct song *song, enum map_kind kind, uint64_t tick)
{
    const struct map_event_list *events = &song->time.stored[kind];
    const size_t passed = ARRAY_COUNT_BEFORE(events, tick + 1);

    return passed < events->count ? events->items[passed].tick : song->end_tick + 1;
}

static uint64_t bars_right_until(const struct rendition *rendition, uint64_t tick)
{
    const struct time_map *map = &rendition->song->time;
    const struct position right = position_at_tick(map, tick);
    const struct counted_beat beat = bar_counter_locate(&rendition->bar_counter, &right);

    if (beat.bar != right.bar || beat.beat != right.beat)
        return tick;

    const struct ratio start_quarter =
        meter_map_locate(&map->meter, right.quarter).beat_start_quarter;
    const bool is_in_step = !beat.has_change_waiting &&
                            meter_equals(beat.meter, meter_of(right.signature)) &&
                            ratio_compare(beat.start_quarter, start_quarter) == 0;

    return is_in_step ? next_stored_tick(rendition->song, MAP_SIGNATURE, tick) : tick + 1;
}

static bool is_off(const struct rendition *rendition, uint16_t track, uint64_t tick)
{
    return is_noticeable(ratio_subtract(track_seconds(rendition, track, ratio_whole(tick)),
                                        song_seconds(rendition->song, tick)));
}

/* The first tick after this one at which the drift may leave a straight line. */
static uint64_t next_bend(const struct rendition *rendition, uint16_t track, uint64_t tick)
{
    struct moved_tick last = {0, 0, UINT64_MAX};

    if (rendition->rules->ticks.mistake == TICKS_LOSE_META_DELTAS)
        last = delta_sums_at(&rendition->passes->sums, TICKS_LOSE_META_DELTAS,
                             (struct track_spot){track, tick, WHOLE_TICK});

    const uint64_t lost = last.right - last.moved;
    const uint64_t tempo_tick = next_stored_tick(rendition->song, MAP_TEMPO, tick);
    const uint64_t signature_tick = next_stored_tick(rendition->song, MAP_SIGNATURE, tick);
    const struct tempo_line line = tempo_clock_line(&rendition->tempo_clock, track, tick - lost);
    const uint64_t own_tick =
        line.tick > tick - lost ? MIN(line.tick, line.end_tick) : line.end_tick;
    const uint64_t bend = MIN(MIN(tempo_tick, signature_tick), last.steady_until_tick);

    return MIN(bend - lost, own_tick) + lost;
}

/* Whether the drift keeps to a straight line from an event's tick to the next bend. */
static bool has_straight_drift(const struct rendition *rendition, uint64_t tick)
{
    const struct player *rules = rendition->rules;

    /* A player that takes a change one gap late bends at the next event too. */
    if (rules->clock.gap_tempo == TEMPO_OF_GAP_BEFORE &&
        (tick == 0 || next_bend(rendition, WORST_TRACK, tick - 1) == tick))
        return false;
    return !rules->clock.add_gaps && !rules->clock.oversleeps &&
           !rules->clock.sends_one_event_a_poll &&
           (rules->ticks.mistake == TICKS_ARE_RIGHT ||
            rules->ticks.mistake == TICKS_LOSE_META_DELTAS);
}

/* A fitted overhead can be so small that it takes millions of gaps to be noticed. */
static uint64_t overslept_right_until(const struct rendition *rendition)
{
    if (rendition->combination.overhead_seconds.numerator == 0)
        return UINT64_MAX;

    const int128 gaps =
        ratio_floor(ratio_divide(NOTICEABLE_SECONDS, rendition->combination.overhead_seconds));

    return event_ticks_at(&rendition->passes->ticks, (size_t)MIN(gaps, UINT32_MAX) + 1);
}

static uint64_t seconds_right_until(const struct rendition *rendition, uint16_t track,
                                    uint64_t tick)
{
    if (rendition->combination.count == 1 && player_is_ending(rendition->rules))
        return UINT64_MAX;
    if (is_off(rendition, track, tick))
        return tick;
    if (rendition->rules->clock.oversleeps && rendition->combination.count == 1)
        return overslept_right_until(rendition);
    if (!has_straight_drift(rendition, tick))
        return tick + 1;

    const uint64_t bend = next_bend(rendition, track, tick);

    return bend <= tick + 1 || is_off(rendition, track, bend - 1) ? tick + 1 : bend;
}

uint64_t rendition_right_until(const struct rendition *rendition, uint16_t track, uint64_t tick)
{
    const enum player_error errs = rendition->rules->errs;
    const uint64_t in_bars = errs & ERRS_IN_BARS ? bars_right_until(rendition, tick) : UINT64_MAX;
    const uint64_t in_seconds =
        errs & ERRS_IN_SECONDS ? seconds_right_until(rendition, track, tick) : UINT64_MAX;

    return MIN(in_bars, in_seconds);
}
