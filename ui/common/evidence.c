#include "common/evidence.h"

#include "base/number.h"
#include "common/phrases.h"

static void add_division(struct text *text, const struct song *song, const struct timing *timing)
{
    const uint32_t ticks_per_quarter = song->time.tempo.division.ticks_per_quarter;

    if (timing->ticks_per_quarter == ticks_per_quarter)
        return;
    text_format(text, " It counts %u ticks to a quarter where the file has ",
                timing->ticks_per_quarter);
    if (ticks_per_quarter == 0) {
        division_add(text, song->time.tempo.division);
    } else {
        text_format(text, "%u, which is ", ticks_per_quarter);
        phrase_speed(text, ratio_of(ticks_per_quarter, timing->ticks_per_quarter));
    }
    text_add_char(text, '.');
}

static void add_opening_tempo(struct text *text, struct rendition *rendition)
{
    const struct song *song = rendition->song;
    const uint32_t right = song->time.tempo.changes.items[0].us_per_quarter;
    const struct map_event_list *tempos = &song->time.stored[MAP_TEMPO];
    uint32_t believed = player_first_timing(rendition->rules, song).us_per_quarter;

    for (size_t i = 0; i < tempos->count && tempos->items[i].tick == 0; i++) {
        if (player_reads(rendition->rules, song, MAP_TEMPO, &tempos->items[i]))
            believed = tempos->items[i].us_per_quarter;
    }
    if (believed == right)
        return;
    text_add(text, " It starts at ");
    phrase_qpm(text, believed);
    text_add(text, " qpm, not ");
    phrase_qpm(text, right);
    text_add_char(text, '.');
}

static void add_opening_meter(struct text *text, const struct song *song,
                              const struct timing *timing)
{
    const struct signature right = meter_map_signature(&song->time.meter, 0);

    if (signature_same_meter(timing->signature, right))
        return;
    text_add(text, " It starts in ");
    signature_add(text, timing->signature);
    text_add(text, ", not ");
    signature_add(text, right);
    text_add_char(text, '.');
}

struct misses {
    uint64_t count;
    const struct map_event *first;
    const struct track *track; /* NULL if they lie in several */
};

static void count_miss(struct misses *misses, const struct song *song,
                       const struct map_event *event)
{
    const struct track *track = song_track_at(song, event->offset);

    if (misses->count++ == 0)
        *misses = (struct misses){1, event, track};
    else if (track != misses->track)
        misses->track = NULL;
}

static void add_misses(struct text *text, const struct song *song, const struct misses *misses,
                       enum map_kind kind)
{
    text_add(text, " misses ");
    phrase_count(text, misses->count, kind == MAP_TEMPO ? "tempo event" : "signature");
    if (misses->track && song->track_count > 1)
        text_format(text, " in track %u", misses->track->index + 1U);
    text_add(text, misses->count == 1 ? ", at " : ", the first at ");
    phrase_tick(text, song, misses->first->tick);
    text_add_char(text, '.');
}

static bool would_count(const struct song *song, enum map_kind kind, size_t index)
{
    const enum map_status status = time_map_status(&song->time, kind, index);

    return status == MAP_EFFECTIVE || status == MAP_REPEAT;
}

static bool is_believed(const struct timing *timing, enum map_kind kind,
                        const struct map_event *event)
{
    return kind == MAP_TEMPO ? event->us_per_quarter == timing->us_per_quarter
                             : signature_same_meter(event->signature, timing->signature);
}

/* Events that only say what it has believed from the start are no loss to it. */
static void add_unheard(struct text *text, const struct song *song, const struct player *player,
                        enum map_kind kind)
{
    const bool starts_wrong = kind == MAP_TEMPO ? player->tempo.first_us_per_quarter != NULL
                                                : player->bars.first_signature != NULL;
    struct timing timing = player_first_timing(player, song);
    struct misses misses = {0};

    for (size_t i = 0; i < song->time.stored[kind].count; i++) {
        const struct map_event *event = &song->time.stored[kind].items[i];

        if (player_reads(player, song, kind, event)) {
            if (kind == MAP_TEMPO)
                timing.us_per_quarter = event->us_per_quarter;
        } else if (would_count(song, kind, i) &&
                   ((misses.count > 0 && !starts_wrong) || !is_believed(&timing, kind, event))) {
            count_miss(&misses, song, event);
        }
    }
    if (misses.count > 0) {
        text_add(text, " It");
        add_misses(text, song, &misses, kind);
    }
}

static void add_first_wrong_pace(struct text *text, const struct song *song,
                                 const struct player *player)
{
    struct timing timing = player_first_timing(player, song);

    for (size_t i = 0; i < time_map_change_count(&song->time); i++) {
        const struct position position =
            position_at_tick(&song->time, time_map_change_tick(&song->time, i));

        timing.us_per_quarter = position.us_per_quarter;
        timing.signature = position.signature;

        const struct ratio stretch =
            ratio_divide(player_seconds_per_tick(player, &timing), right_seconds_per_tick(&timing));

        if (ratio_compare(stretch, ratio_whole(1)) == 0)
            continue;
        text_add(text, " From ");
        phrase_position(text, &position);
        text_add(text, ", in ");
        signature_add(text, position.signature);
        text_add(text, " at ");
        phrase_qpm(text, position.us_per_quarter);
        text_add(text, stretch.numerator == 0 ? " qpm, its ticks take no time" : " qpm, it is ");
        if (stretch.numerator != 0)
            phrase_speed(text, stretch);
        text_add_char(text, '.');
        return;
    }
}

static void add_first_misread_meter(struct text *text, const struct song *song,
                                    const struct player *player)
{
    for (size_t i = 0; i < song->time.stored[MAP_SIGNATURE].count; i++) {
        const struct map_event *event = &song->time.stored[MAP_SIGNATURE].items[i];

        if (!would_count(song, MAP_SIGNATURE, i))
            continue;

        const struct meter read = player->bars.read_meter(event->signature);

        if (meter_equals(read, meter_of(event->signature)))
            continue;
        text_add(text, " It reads the ");
        signature_add(text, event->signature);
        text_add(text, " at ");
        phrase_tick(text, song, event->tick);
        text_format(text, " as %u/%u.", read.numerator * (read.has_dotted_beats ? 3U : 1U),
                    read.denominator);
        return;
    }
}

/* By the meter in force before it. */
static bool lies_inside_a_bar(const struct song *song, uint64_t tick, int128 *bar)
{
    if (tick == 0)
        return false;

    const struct meter_map *map = &song->time.meter;
    const struct meter_change *change =
        &map->changes.items[ARRAY_COUNT_BEFORE(&map->changes, tick) - 1];
    const struct ratio bars = ratio_divide(
        ratio_subtract(tempo_map_quarter(&song->time.tempo, ratio_whole(tick)), change->quarter),
        signature_bar_quarters(change->signature));

    *bar = change->bars_before + ratio_floor(bars) + 1;
    return !ratio_is_whole(bars);
}

static void add_signature_inside_bar(struct text *text, const struct song *song, bool is_change)
{
    for (size_t i = 0; i < song->time.stored[MAP_SIGNATURE].count; i++) {
        const struct map_event *event = &song->time.stored[MAP_SIGNATURE].items[i];
        int128 bar;

        if (!would_count(song, MAP_SIGNATURE, i) || !lies_inside_a_bar(song, event->tick, &bar) ||
            signature_same_meter(event->signature,
                                 meter_map_signature(&song->time.meter, event->tick - 1)) ==
                is_change)
            continue;
        text_add(text, " The ");
        signature_add(text, event->signature);
        text_add(text, " at tick ");
        number_add_integer(text, event->tick);
        text_add(text, is_change ? " should cut short bar " : " is only a repeat, inside bar ");
        number_add_integer(text, bar);
        text_add_char(text, '.');
        return;
    }
}

static void add_deprived_track(struct text *text, const struct song *song)
{
    const struct map_event_list *tempos = &song->time.stored[MAP_TEMPO];
    size_t tracks_tried = 0;

    /* If the first track with notes holds every tempo event, the second holds none. */
    for (size_t i = 0; i < song->track_count && tracks_tried < 2; i++) {
        const struct track *track = &song->tracks[i];
        struct misses misses = {0};

        if (track->note_count == 0)
            continue;
        tracks_tried++;
        for (size_t j = 0; j < tempos->count; j++) {
            if (would_count(song, MAP_TEMPO, j) &&
                song_track_at(song, tempos->items[j].offset) != track)
                count_miss(&misses, song, &tempos->items[j]);
        }
        if (misses.count > 0) {
            text_format(text, " Track %u", track->index + 1U);
            add_misses(text, song, &misses, MAP_TEMPO);
            return;
        }
    }
}

static void add_greatest_loss(struct text *text, struct rendition *rendition)
{
    const struct song *song = rendition->song;
    uint64_t most = 0;
    unsigned number = 0;

    for (size_t i = 0; i < song->track_count; i++) {
        const struct track *track = &song->tracks[i];
        const struct moved_tick end =
            delta_sums_at(&rendition->passes->sums, TICKS_LOSE_META_DELTAS, spot_at_end(track));

        if (end.right - end.moved > most) {
            most = end.right - end.moved;
            number = track->index + 1U;
        }
    }
    if (most > 0) {
        text_format(text, " Track %u loses ", number);
        phrase_count(text, most, "tick");
        text_add(text, " that way.");
    }
}

static void add_export(struct text *text, const struct rendition *rendition)
{
    text_format(text, " It turns %u ticks to a quarter into %u.",
                rendition->song->time.tempo.division.ticks_per_quarter,
                rendition->tempo_clock.first_timing.ticks_per_quarter);
}

static void add_first_tempo(struct text *text, const struct song *song)
{
    const struct map_event_list *tempos = &song->time.stored[MAP_TEMPO];

    if (tempos->count == 0)
        return;
    text_add(text, " The first tempo event is at ");
    phrase_tick(text, song, tempos->items[0].tick);
    text_add_char(text, '.');
}

static void add_first_unsorted(struct text *text, const struct rendition *rendition)
{
    const struct map_event_list *tempos = &rendition->own_tempos;

    for (size_t i = 1; i < tempos->count; i++) {
        if (tempos->items[i].tick >= tempos->items[i - 1].tick)
            continue;
        text_format(text, " The tempo of track %u at ",
                    song_track_at(rendition->song, tempos->items[i].offset)->index + 1U);
        phrase_tick(text, rendition->song, tempos->items[i].tick);
        text_add(text, " is stored after one at ");
        phrase_tick(text, rendition->song, tempos->items[i - 1].tick);
        text_add_char(text, '.');
        return;
    }
}

static void add_sum_of_restarts(struct text *text, struct rendition *rendition)
{
    const struct song *song = rendition->song;

    text_add(text, " After the song's ");
    phrase_count(text, song->time.stored[MAP_TEMPO].count, "tempo event");
    text_add(text, " it is ");
    phrase_drift(
        text, ratio_subtract(rendition_seconds(rendition, WORST_TRACK, ratio_whole(song->end_tick)),
                             song_seconds(song, song->end_tick)));
    text_add_char(text, '.');
}

static void add_amount(struct text *text, const char *before, struct ratio seconds)
{
    text_add(text, before);
    phrase_amount(text, seconds);
    text_add_char(text, '.');
}

static void add_tempo_changes(struct text *text, const struct song *song)
{
    const struct tempo_map *map = &song->time.tempo;

    if (map->changes.count < 2)
        return;
    text_add(text, " The song has ");
    phrase_count(text, map->changes.count - 1, "tempo change");
    text_add(text, map->changes.count == 2 ? ", at " : ", the first at ");
    phrase_tick(text, song, map->changes.items[1].tick);
    text_add_char(text, '.');
}

static void add_first_delayed_tempo(struct text *text, const struct song *song)
{
    const struct tempo_map *map = &song->time.tempo;

    for (size_t i = 1; i < map->changes.count; i++) {
        if (map->changes.items[i].tick % map->division.ticks_per_quarter == 0)
            continue;
        text_add(text, " The tempo change at ");
        phrase_tick(text, song, map->changes.items[i].tick);
        text_add(text, " lies between two quarter notes.");
        return;
    }
}

static void add_sum_of_gaps(struct text *text, struct rendition *rendition)
{
    const struct song *song = rendition->song;

    text_add(text, " After the song's ");
    phrase_count(text, rendition_gap_count(rendition, ratio_whole(song->end_tick)), "gap");
    if (rendition->rules->clock.oversleeps) {
        text_add(text, ", each ");
        phrase_amount(text, rendition->combination.overhead_seconds);
        text_add(text, " too long,");
    }
    text_add(text, " it is ");
    phrase_drift(
        text, ratio_subtract(rendition_seconds(rendition, WORST_TRACK, ratio_whole(song->end_tick)),
                             song_seconds(song, song->end_tick)));
    text_add_char(text, '.');
}

static void add_closing_silence(struct text *text, const struct song *song, uint64_t last_tick)
{
    text_add(text, " The song goes on for ");
    phrase_amount(
        text, ratio_subtract(song_seconds(song, song->end_tick), song_seconds(song, last_tick)));
    text_add(text, " after that.");
}

static void add_timing_stages(struct text *text, struct rendition *rendition)
{
    const struct song *song = rendition->song;
    const struct player *player = rendition->rules;
    const struct timing timing = player_first_timing(player, song);

    add_division(text, song,
                 player->clock.prefers_export_division ? &rendition->tempo_clock.first_timing
                                                       : &timing);
    add_opening_tempo(text, rendition);
    if (player->tempo.reads)
        add_unheard(text, song, player, MAP_TEMPO);
    if (player->tempo.source == TEMPOS_OF_OWN_TRACK)
        add_deprived_track(text, song);
    if (player->tempo.source == TEMPOS_IN_FILE_ORDER)
        add_first_unsorted(text, rendition);
    if (player->ticks.mistake == TICKS_LOSE_META_DELTAS)
        add_greatest_loss(text, rendition);
    if (player->tempo.waits_for_quarter)
        add_first_delayed_tempo(text, song);
    if (player_is_exporter(player))
        add_export(text, rendition);
    if (player->clock.seconds_per_tick && player->clock.read_division &&
        timing.ticks_per_quarter > INT16_MAX)
        text_add(text, " It reads that as a signed number, so its times run backwards.");
    else if (player->clock.seconds_per_tick)
        add_first_wrong_pace(text, song, player);
    if (player->clock.gap_tempo != TEMPO_AT_GAP_START ||
        player->clock.anchor == ANCHOR_AT_SONG_START || player->clock.freezes_note_lengths)
        add_tempo_changes(text, song);
    if (player->clock.anchor == ANCHOR_FIRST_AT_SONG_START)
        add_first_tempo(text, song);
    if (player->clock.anchor == ANCHOR_AT_NEXT_LOOK)
        add_sum_of_restarts(text, rendition);
    if (player_errs_gap_by_gap(player) || player->clock.oversleeps)
        add_sum_of_gaps(text, rendition);
}

static void add_span_stage(struct text *text, const struct rendition *rendition)
{
    const struct song *song = rendition->song;
    const struct span_stage *span = &rendition->rules->span;

    if (span->skips_lead_in)
        add_amount(text, " The first note comes after ", song_seconds(song, song->first_note_tick));
    if (plays_several_sequences(rendition->rules, song))
        text_format(text, " The file has %zu sequences, and this song is number %u.",
                    song->file_track_count, song->tracks[0].index + 1U);
    else if (span->last_tick)
        add_closing_silence(text, song, span->last_tick(song));
    if (span->adds_tail)
        add_amount(text, " The tail would be ", rendition->combination.tail_seconds);
}

static void add_bar_stage(struct text *text, const struct song *song, const struct player *player)
{
    const struct timing timing = player_first_timing(player, song);

    if (player->bars.reads) {
        add_opening_meter(text, song, &timing);
        add_unheard(text, song, player, MAP_SIGNATURE);
    }
    if (player->bars.read_meter)
        add_first_misread_meter(text, song, player);
    if (player->bars.timing != NEW_METER_STARTS_BAR)
        add_signature_inside_bar(text, song, player->bars.timing == NEW_METER_WAITS_FOR_BAR);
}

void evidence_add(struct text *text, struct rendition *rendition)
{
    if (rendition->rules->errs & ERRS_IN_SECONDS)
        add_timing_stages(text, rendition);
    add_span_stage(text, rendition);
    add_bar_stage(text, rendition->song, rendition->rules);
}

void add_combination_that(struct text *text, const struct combination *combination)
{
    text_add(text, "A player that ");
    for (size_t i = 0; i < combination->count; i++)
        text_format(text, "%s%s", i == 0 ? "" : ", and also ", combination->parts[i]->summary);
    text_add(text, combination->count > 1 ? "," : "");
}

void add_pointer_to_cures(struct text *text, const struct combination *combination)
{
    for (size_t i = 0; i < combination->count; i++)
        text_format(text, "%s`midiscope explain %s`", list_separator(i, combination->count),
                    combination->parts[i]->name);
    text_add(text, combination->count > 1 ? " give the cures." : " gives the cure.");
}

void add_video_ratio(struct text *text, bool is_slow)
{
    text_format(text,
                " The times are 1.001 times too %s, as when video at 29.97 frames a second is "
                "mixed up with video at 30 (NTSC pull-%s).",
                is_slow ? "long" : "short", is_slow ? "down" : "up");
}
