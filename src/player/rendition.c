#include "player/rendition.h"

static bool is_in_reach(const struct player *player, const struct song *song)
{
    return player->reach == REACHES_ALL ||
           (player->reach == REACHES_SMPTE) == song->time.tempo.division.is_smpte;
}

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

static bool open_track_clock(struct rendition *rendition)
{
    const struct song *song = rendition->song;
    const struct map_event_list *stored = &song->time.stored[MAP_TEMPO];
    struct map_event_list *own = &rendition->own_tempos;

    if (!ARRAY_RESERVE(own, stored->count))
        return false;
    for (; own->count < stored->count; own->count++)
        own->items[own->count] = stored->items[own->count];
    ARRAY_SORT(own, compare_file_order);
    return tempo_clock_open(&rendition->tempo_clock, song, rendition->rules, own) &&
           (!rendition->rules->ticks.drops_meta_deltas ||
            lost_ticks_open(&rendition->lost, song, own));
}

static bool counts_gaps(const struct player *player)
{
    return player_errs_gap_by_gap(player) || player->clock.oversleeps;
}

static bool open_parts(struct rendition *rendition)
{
    const struct song *song = rendition->song;
    const struct player *rules = rendition->rules;

    if (counts_gaps(rules) && !rendition->ticks) {
        rendition->ticks = &rendition->own_ticks;
        if (!event_ticks_open(rendition->ticks, song))
            return false;
    }
    if (rules->errs == ERRS_IN_BARS)
        return bar_counter_open(&rendition->bar_counter, song, rules);
    if (player_splits_tracks(rules))
        return open_track_clock(rendition);
    return tempo_clock_open(&rendition->tempo_clock, song, rules, &song->time.stored[MAP_TEMPO]) &&
           (!player_errs_gap_by_gap(rules) ||
            gap_clock_open(&rendition->gap_clock, &rendition->tempo_clock, rendition->ticks));
}

bool rendition_open(struct rendition *rendition, const struct song *song,
                    const struct player *player, struct event_ticks *ticks)
{
    *rendition = (struct rendition){
        .song = song,
        .player = player,
        .rules = is_in_reach(player, song) ? player : CORRECT_PLAYER,
        .overhead_seconds = USUAL_OVERHEAD_SECONDS,
        .ticks = ticks,
    };
    if (open_parts(rendition))
        return true;
    rendition_close(rendition);
    return false;
}

void rendition_close(struct rendition *rendition)
{
    bar_counter_close(&rendition->bar_counter);
    gap_clock_close(&rendition->gap_clock);
    tempo_clock_close(&rendition->tempo_clock);
    lost_ticks_close(&rendition->lost);
    ARRAY_FREE(&rendition->own_tempos);
    event_ticks_close(&rendition->own_ticks);
    *rendition = (struct rendition){0};
}

bool rendition_prepare(struct rendition *rendition)
{
    if (!rendition->rules->ticks.drops_meta_deltas || lost_ticks_are_counted(&rendition->lost))
        return true;
    lost_ticks_count_some(&rendition->lost);
    if (!lost_ticks_are_counted(&rendition->lost))
        return false;
    ARRAY_SORT(&rendition->own_tempos, compare_ticks);
    return true;
}

static struct loss loss_at(struct rendition *rendition, uint16_t track, uint64_t tick)
{
    if (!rendition->rules->ticks.drops_meta_deltas)
        return (struct loss){0, UINT64_MAX};
    while (!rendition_prepare(rendition))
        continue;
    return lost_ticks_at(&rendition->lost, track, tick);
}

size_t rendition_gap_count(struct rendition *rendition, struct ratio tick)
{
    return event_ticks_count_before(rendition->ticks, tick_key(ratio_ceiling(tick)));
}

static struct ratio track_seconds(struct rendition *rendition, uint16_t track, struct ratio tick)
{
    const struct player *rules = rendition->rules;

    if (rules->errs == ERRS_IN_BARS)
        return tempo_map_seconds(&rendition->song->time.tempo, tick);
    if (rules->ticks.drops_meta_deltas)
        tick = ratio_subtract(
            tick, ratio_whole(loss_at(rendition, track, tick_key(ratio_floor(tick))).ticks));

    const struct ratio seconds = player_errs_gap_by_gap(rules)
                                     ? gap_clock_seconds(&rendition->gap_clock, tick)
                                     : tempo_clock_seconds(&rendition->tempo_clock, track, tick);

    if (!rules->clock.oversleeps)
        return seconds;
    return ratio_add(
        seconds, ratio_times(rendition->overhead_seconds, rendition_gap_count(rendition, tick)));
}

/* Tracks without notes are not heard, so they count only if there is no other. */
static struct ratio worst_seconds(struct rendition *rendition, struct ratio tick)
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

struct ratio rendition_seconds(struct rendition *rendition, uint16_t track, struct ratio tick)
{
    if (track == WORST_TRACK && player_splits_tracks(rendition->rules))
        return worst_seconds(rendition, tick);
    return track_seconds(rendition, track, tick);
}

struct ratio rendition_note_end_seconds(struct rendition *rendition, const struct note *note)
{
    if (rendition->rules->clock.lacks_anchor)
        return ratio_max(track_seconds(rendition, note->track, ratio_whole(note->tick)),
                         track_seconds(rendition, note->track, ratio_whole(note->end_tick)));
    if (!rendition->rules->clock.freezes_note_lengths)
        return track_seconds(rendition, note->track, ratio_whole(note->end_tick));

    const struct tempo_line line =
        tempo_clock_line(&rendition->tempo_clock, note->track, note->tick);

    return ratio_add(line.seconds, ratio_times(line.seconds_per_tick, note->end_tick - line.tick));
}

struct position rendition_position(struct rendition *rendition, uint16_t track,
                                   const struct position *position)
{
    struct position played = *position;

    if (rendition->rules->errs == ERRS_IN_SECONDS)
        played.seconds = rendition_seconds(rendition, track, position->tick);
    if (rendition->rules->errs != ERRS_IN_BARS)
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

struct ratio rendition_length_seconds(struct rendition *rendition)
{
    const struct song *song = rendition->song;
    const struct span_stage *span = &rendition->rules->span;
    const uint64_t last_tick = span->last_tick ? span->last_tick(song) : song->end_tick;
    struct ratio length = ratio_whole(0);

    if (!player_splits_tracks(rendition->rules))
        return track_seconds(rendition, WORST_TRACK, ratio_whole(last_tick));
    for (size_t i = 0; i < song->track_count; i++) {
        const struct track *track = &song->tracks[i];

        length = ratio_max(length, track_seconds(rendition, track->index,
                                                 ratio_whole(MIN(track->end_tick, last_tick))));
    }
    return length;
}

int128 rendition_bar_count(struct rendition *rendition)
{
    if (rendition->rules->errs != ERRS_IN_BARS)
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

static uint64_t bars_right_until(struct rendition *rendition, uint64_t tick)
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

static bool is_off(struct rendition *rendition, uint16_t track, uint64_t tick)
{
    return is_noticeable(ratio_subtract(track_seconds(rendition, track, ratio_whole(tick)),
                                        song_seconds(rendition->song, tick)));
}

/* The first tick after this one at which the drift may leave a straight line. */
static uint64_t next_bend(struct rendition *rendition, uint16_t track, uint64_t tick)
{
    const struct loss loss = loss_at(rendition, track, tick);
    const uint64_t tempo_tick = next_stored_tick(rendition->song, MAP_TEMPO, tick);
    const uint64_t signature_tick = next_stored_tick(rendition->song, MAP_SIGNATURE, tick);
    const uint64_t own_tick =
        tempo_clock_line(&rendition->tempo_clock, track, tick - loss.ticks).end_tick;
    const uint64_t bend = MIN(MIN(tempo_tick, signature_tick), loss.steady_until_tick);

    return MIN(bend - loss.ticks, own_tick) + loss.ticks;
}

uint64_t rendition_right_until(struct rendition *rendition, uint16_t track, uint64_t tick)
{
    if (rendition->rules->errs == ERRS_NEVER)
        return UINT64_MAX;
    if (rendition->rules->errs == ERRS_IN_BARS)
        return bars_right_until(rendition, tick);
    if (is_off(rendition, track, tick))
        return tick;
    if (counts_gaps(rendition->rules))
        return tick + 1;

    const uint64_t bend = next_bend(rendition, track, tick);

    return bend <= tick + 1 || is_off(rendition, track, bend - 1) ? tick + 1 : bend;
}
