#include "check/silence.h"

#include "base/number.h"
#include "time/grid.h"

enum {
    HIT_RINGS_SECONDS = 1,
    LONGEST_PLAUSIBLE_GAP_SECONDS = 20,
    LONGEST_PLAUSIBLE_ENDING_SECONDS = 60
};

static struct ratio seconds_in(const struct song *song, struct tick_span span)
{
    return ratio_subtract(song_seconds(song, span.end_tick), song_seconds(song, span.start_tick));
}

static bool is_longer_than(const struct song *song, struct tick_span span, unsigned seconds)
{
    return span.start_tick < span.end_tick &&
           ratio_compare(seconds_in(song, span), ratio_whole(seconds)) > 0;
}

/* details: the tick at which the music ends. */
static void word_silence(struct text *out, const struct song *song, const struct finding *finding)
{
    text_add(out, "the song ends ");
    number_add_fixed(out, seconds_in(song, (struct tick_span){finding->details[0], song->end_tick}),
                     3);
    text_add(out, " s after its last note, which ends at ");
    number_add_fixed(out, song_seconds(song, finding->details[0]), 3);
    text_add(out, " s; some players wait and some stop. Was a stray event left out there?");
}

/* details: the tick of the next note. */
static void word_gap(struct text *out, const struct song *song, const struct finding *finding)
{
    const struct position next = position_at_tick(&song->time, finding->details[0]);

    text_add(out, "nothing is heard for ");
    number_add_duration(
        out, seconds_in(song, (struct tick_span){finding->tick, finding->details[0]}), 3);
    text_format(out, ", until the %s note, in bar ",
                finding->details[0] == song->first_note_tick ? "first" : "next");
    number_add_integer(out, next.bar);
    text_add(out, finding->details[0] == song->first_note_tick
                      ? ". Was a part exported with the empty bars before it?"
                      : ". Is a delta wrong, or was a stray note left out there?");
}

static void begin_group(struct silence *silence)
{
    silence->own.count = 0;
    silence->sounding_channels = 0;
    silence->last_end_tick = silence->last_drum_end_tick = 0;
    silence->last_hit_tick = UINT64_MAX;
}

void silence_open(struct silence *silence, const struct song *song)
{
    const struct tempo_map *map = &song->time.tempo;
    const struct ratio longest_tick =
        map->division.is_smpte
            ? map->steady_per_tick
            : ratio_of(tempo_map_range(map, 0, song->end_tick).slowest_us,
                       (int128)MICROSECONDS_PER_SECOND * map->division.ticks_per_quarter);

    *silence = (struct silence){
        .song = song,
        .shortest_gap_ticks = tick_key(
            ratio_floor(ratio_divide(ratio_whole(LONGEST_PLAUSIBLE_GAP_SECONDS), longest_tick))),
    };
    silence->is_out_of_memory =
        !ARRAY_PUSH(&silence->shared, (struct tick_span){0, song->end_tick + 1});
    begin_group(silence);
}

void silence_close(struct silence *silence)
{
    ARRAY_FREE(&silence->shared);
    ARRAY_FREE(&silence->own);
}

static uint64_t hit_end_tick(const struct silence *silence)
{
    const struct song *song = silence->song;

    if (silence->last_hit_tick == UINT64_MAX)
        return 0;

    const struct position end =
        position_at_seconds(&song->time, ratio_add(song_seconds(song, silence->last_hit_tick),
                                                   ratio_whole(HIT_RINGS_SECONDS)));

    return MIN(position_next_tick(&end), song->end_tick);
}

void silence_add_gap(struct silence *silence, uint64_t tick)
{
    if (silence->last_hit_tick <= tick &&
        tick - silence->last_hit_tick < silence->shortest_gap_ticks)
        return;

    const uint64_t hit_end = hit_end_tick(silence);
    const struct tick_span gap = {MAX(silence->last_end_tick, hit_end), tick};

    if (is_longer_than(silence->song, gap, LONGEST_PLAUSIBLE_GAP_SECONDS))
        silence->is_out_of_memory |= !ARRAY_PUSH(&silence->own, gap);
}

static void keep_what_is_shared(struct silence *silence)
{
    struct span_list both = {0};

    for (size_t i = 0, j = 0; i < silence->shared.count && j < silence->own.count;) {
        const struct tick_span a = silence->shared.items[i];
        const struct tick_span b = silence->own.items[j];
        const struct tick_span overlap = {MAX(a.start_tick, b.start_tick),
                                          MIN(a.end_tick, b.end_tick)};

        if (is_longer_than(silence->song, overlap, LONGEST_PLAUSIBLE_GAP_SECONDS))
            silence->is_out_of_memory |= !ARRAY_PUSH(&both, overlap);
        i += a.end_tick <= b.end_tick;
        j += b.end_tick <= a.end_tick;
    }
    ARRAY_FREE(&silence->shared);
    silence->shared = both;
}

void silence_join(struct silence *silence, struct silence *other)
{
    ARRAY_FREE(&silence->own);
    silence->own = other->shared;
    other->shared = (struct span_list){0};
    keep_what_is_shared(silence);
    silence->music_end_tick = MAX(silence->music_end_tick, other->music_end_tick);
    silence->is_out_of_memory |= other->is_out_of_memory;
}

void silence_end_group(struct silence *silence, bool has_unreleased_hits)
{
    const uint64_t song_end_tick = silence->song->end_tick;
    const uint64_t drums_end = has_unreleased_hits ? hit_end_tick(silence) : 0;
    uint64_t end = MAX(MAX(silence->last_end_tick, silence->last_drum_end_tick), drums_end);

    if (silence->sounding_channels != 0)
        end = song_end_tick;
    else
        silence_add_gap(silence, song_end_tick + 1);
    silence->music_end_tick = MAX(silence->music_end_tick, end);
    keep_what_is_shared(silence);
    begin_group(silence);
}

static void check_ending(struct finding_log *log, const struct song *song, uint64_t music_end_tick)
{
    const struct track *track = song->tracks;

    if (!is_longer_than(song, (struct tick_span){music_end_tick, song->end_tick},
                        LONGEST_PLAUSIBLE_ENDING_SECONDS))
        return;
    while (track->end_tick < song->end_tick)
        track++;

    struct finding finding =
        finding_at_event(FINDING_LONG_SILENCE, word_silence, song->end_tick,
                         track_seek_index(track, track->event_count - 1).place.offset);

    finding.details[0] = music_end_tick;
    finding_log_add(log, finding);
}

void check_silence(struct finding_log *log, const struct silence *silence,
                   uint64_t last_release_tick)
{
    const struct song *song = silence->song;

    /* These say what made the gaps. */
    const bool is_explained =
        song->damage.counts[DAMAGE_NEGATIVE_DELTA] > 0 || log->counts[FINDING_ABSOLUTE_DELTAS] > 0;

    log->is_out_of_memory |= silence->is_out_of_memory;
    if (song->note_count == 0)
        return;

    /* A release that comes long after its note was cut is no stray event. */
    check_ending(log, song, MAX(silence->music_end_tick, last_release_tick));
    for (size_t i = 0; i < silence->shared.count && !is_explained; i++) {
        const struct tick_span gap = silence->shared.items[i];

        if (gap.end_tick <= song->end_tick)
            finding_log_add(log, (struct finding){.code = FINDING_LONG_GAP,
                                                  .wording = word_gap,
                                                  .tick = gap.start_tick,
                                                  .has_tick = true,
                                                  .details = {gap.end_tick}});
    }
}

struct tick_span whole_bars_within(const struct time_map *map, struct tick_span silence)
{
    const struct position start = position_at_tick(map, silence.start_tick);
    const struct position end = position_at_tick(map, silence.end_tick);
    const struct position first = grid_line(map, GRID_BAR, grid_ceiling(map, GRID_BAR, &start));
    const struct position last = grid_line(map, GRID_BAR, grid_floor(map, GRID_BAR, &end));
    const uint64_t start_tick = position_next_tick(&first);

    return (struct tick_span){start_tick, MAX(start_tick, position_next_tick(&last))};
}
