#include "cli/commands/info/summary.h"

#include <inttypes.h>

#include "base/number.h"
#include "describe/describe.h"
#include "score/score.h"
#include "timeline/source.h"

enum {
    METERS_NAMED = 6
};

static void add_format(struct text *out, const struct song *song)
{
    static const char *const wrappers[] = {
        [CONTAINER_SMF] = "",
        [CONTAINER_RMID] = ", in an RMID wrapper",
        [CONTAINER_MACBINARY] = ", in a MacBinary wrapper",
    };

    describe_format(out, song, ", ");
    text_add(out, wrappers[song->layout.container.kind]);
    for (size_t i = song->packing.layer_count; i-- > 0;)
        text_format(out, ", %s %s", i + 1 == song->packing.layer_count ? "from" : "in",
                    packing_title(song->packing.layers[i]));
}

static bool is_score_of(const struct song *song, enum score_format format)
{
    return song_is_score(song) && song->score->format == format;
}

static void add_score(struct text *out, const struct song *song)
{
    const struct score *score = song->score;

    if (is_score_of(song, SCORE_NMF)) {
        const struct nmf_layout *layout = &score->nmf.layout;

        text_format(out, "%u record%s in %u section%s, %s", layout->record_count,
                    PLURAL(layout->record_count), layout->section_count,
                    PLURAL(layout->section_count), nmf_basis_name(layout->basis));
    } else if (is_score_of(song, SCORE_RATIOSCORE)) {
        const uint32_t lines = source_line_count(&score->ratioscore.text);
        const size_t segments = score->ratioscore.segments.count;

        text_format(out, "%u line%s in %zu segment%s", lines, PLURAL(lines), segments,
                    PLURAL(segments));
        if (score->ratioscore.quarters_per_beat > 1)
            text_format(out, "; so slow that a beat takes %u quarters",
                        score->ratioscore.quarters_per_beat);
    }
}

static void add_shift(struct text *out, const struct song *song)
{
    if (!is_score_of(song, SCORE_NMF))
        return;

    const int64_t first_tick = song->score->nmf.first_tick;
    const uint64_t ticks = (uint64_t)llabs(first_tick);

    if (ticks == 0) {
        text_add(out, "none: tick 0 is the score's 0");
        return;
    }
    text_format(out, "%" PRIu64 " tick%s = ", ticks, PLURAL(ticks));
    number_add_fixed(out, song_seconds(song, ticks), TIME_DECIMALS);
    text_format(out, " s %s, so that the first note is at 0", first_tick < 0 ? "later" : "earlier");
}

static void add_corrections(struct text *out, const struct song *song)
{
    const uint32_t count = song_is_score(song) ? song->score->ratioscore.tempo_corrections : 0;

    if (count > 0)
        text_format(out, "%u change%s by 1 us, to stay within 0.1 ms of the score", count,
                    count == 1 ? " is" : "s are");
}

static void add_length(struct text *out, const struct song *song)
{
    const struct position end = song_end(song);
    const int128 bars = song_bar_count(song);

    number_add_duration(out, end.seconds, 3);
    text_add(out, " = ");
    number_add_fixed(out, end.seconds, TIME_DECIMALS);
    text_format(out, " s, %" PRIu64 " tick%s, ", song->end_tick, PLURAL(song->end_tick));
    number_add_integer(out, bars);
    text_format(out, " bar%s; ends at ", PLURAL(bars));
    position_add_bar_beat(out, &end, 3);
}

static void add_events(struct text *out, const struct song *song)
{
    number_add_integer(out, song->event_count);
}

static void add_notes(struct text *out, const struct song *song)
{
    number_add_integer(out, song->note_count);
    if (song->note_count == 0)
        return;
    text_add(out, ", from ");
    number_add_fixed(out, song_seconds(song, song->first_note_tick), TIME_DECIMALS);
    text_add(out, " s to ");
    number_add_fixed(out, song_seconds(song, song->last_note_end_tick), TIME_DECIMALS);
    text_add(out, " s");
}

static void add_if_assumed(struct text *out, const struct song *song, enum map_kind kind)
{
    if (song->time.first_usable_tick[kind] != 0)
        text_add(out, " by default");
}

static void add_tempo(struct text *out, const struct song *song)
{
    const struct tempo_map *map = &song->time.tempo;
    const size_t changes = map->changes.count - 1;

    number_add_fixed(out, quarters_per_minute(map->changes.items[0].us_per_quarter), 3);
    text_format(out, " qpm (%u us)", map->changes.items[0].us_per_quarter);
    add_if_assumed(out, song, MAP_TEMPO);
    if (changes == 0)
        return;
    text_format(out, "; %zu change%s, from ", changes, PLURAL(changes));

    const struct tempo_range range = tempo_map_range(map, 0, INT64_MAX);

    number_add_fixed(out, quarters_per_minute(range.slowest_us), 3);
    text_add(out, " to ");
    number_add_fixed(out, quarters_per_minute(range.fastest_us), 3);
}

static void add_meter(struct text *out, const struct song *song)
{
    const struct meter_map *map = &song->time.meter;

    signature_add(out, map->changes.items[0].signature);
    add_if_assumed(out, song, MAP_SIGNATURE);
    for (size_t i = 1; i < MIN(map->changes.count, METERS_NAMED); i++) {
        text_add(out, ", ");
        signature_add(out, map->changes.items[i].signature);
    }
    if (map->changes.count > METERS_NAMED)
        text_format(out, " ...; %zu changes", map->changes.count - 1);
}

static void add_loop(struct text *out, const struct song *song)
{
    static const char *const marks[LOOP_CONVENTION_COUNT] = {
        [LOOP_MARKERS] = "markers", [LOOP_CC116] = "CC116 and CC117", [LOOP_CC111] = "CC111"};
    const struct position start = position_at_tick(&song->time, song->loop.start_tick);
    const struct position end = position_at_tick(&song->time, song->loop.end_tick);

    if (song->loop.convention == LOOP_NONE)
        return;
    number_add_fixed(out, start.seconds, TIME_DECIMALS);
    text_add(out, " s to ");
    number_add_fixed(out, end.seconds, TIME_DECIMALS);
    text_add(out, " s, bar ");
    position_add_briefly(out, &start);
    text_add(out, " to ");
    position_add_briefly(out, &end);
    text_format(out, ", by %s", marks[song->loop.convention]);
}

static void add_start_timecode(struct text *out, const struct song *song)
{
    const struct position start = position_at_tick(&song->time, 0);

    if (song->has_smpte_offset) {
        timecode_add(out, position_timecode(&song->time, &start));
        text_format(out, " at %s fps", frame_rate_name(song->time.frame_rate));
    }
}

static void add_encoding(struct text *out, const struct song *song)
{
    if (song_source_encoding(song)->has_converter)
        text_format(out, "read as %s", encoding_name(song_source_encoding(song)));
    if (song_source_encoding(song)->is_unsure)
        text_add(out, ", a guess; if it looks wrong, give --encoding");
}

void write_summary(struct output *output, const char *path, const struct song *song)
{
    /* A line with nothing to say is left out. */
    static const struct {
        const char *label;
        void (*add)(struct text *out, const struct song *song);
    } lines[] = {
        {"file", add_format},   {"score", add_score},           {"shift", add_shift},
        {"length", add_length}, {"events", add_events},         {"notes", add_notes},
        {"tempo", add_tempo},   {"", add_corrections},          {"meter", add_meter},
        {"loop", add_loop},     {"starts", add_start_timecode}, {"text", add_encoding},
    };

    output_styled(output, STYLE_STRONG, path);
    output_end_line(output);
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        struct text value = TEXT_ON_STACK(256);

        lines[i].add(&value, song);
        if (value.length > 0) {
            text_format(&output->text, "  %-8s%s", lines[i].label, text_string(&value));
            output_end_line(output);
        }
    }
}
