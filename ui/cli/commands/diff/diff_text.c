#include "cli/commands/diff/diff_text.h"

#include "base/number.h"
#include "base/unicode.h"
#include "cli/output/paragraph.h"
#include "cli/output/table.h"
#include "common/diff_verdict.h"
#include "common/evidence.h"
#include "common/phrases.h"
#include "describe/describe.h"
#include "diff/map_diff.h"
#include "score/score.h"
#include "timeline/source.h"

enum {
    MAP_ROWS_SHOWN = 6
};

static const struct column side_name = {.heading = "", .alignment = ALIGN_LEFT};
static const struct column place = {.heading = "bar:beat"};
static const struct column start = {
    .heading = "start", .text_decimals = TIME_DECIMALS, .keeps_zeros = true};
static const struct column end = {
    .heading = "end", .text_decimals = TIME_DECIMALS, .keeps_zeros = true};
static const struct column source = {.heading = "from", .alignment = ALIGN_LEFT};

static const struct column map_place = {.heading = "bar in A"};
static const struct column map_seconds = {
    .heading = "seconds", .text_decimals = 3, .keeps_zeros = true};
static const struct column in_a = {.heading = "A has", .alignment = ALIGN_LEFT};
static const struct column in_b = {.heading = "B has", .alignment = ALIGN_LEFT};

static void add_list_facts(struct text *text, const struct time_list *list)
{
    static const char *const units[] = {"seconds", "milliseconds", "microseconds", "samples"};

    phrase_count(text, list->notes.count, list->has_keys ? "note" : "time");
    text_format(text, "%s %s", list->is_unit_assumed ? ", taken to be in" : " in",
                units[list->unit]);
    if (list->unit == UNIT_SAMPLES)
        text_format(text, " at %u Hz", list->samples_per_second);
    if (!list->has_ends)
        text_add(text, list->has_keys ? ", without ends" : ", without keys or ends");
    else if (!list->has_keys)
        text_add(text, ", without keys");
}

static void add_audio_facts(struct text *text, const struct diff *diff)
{
    number_add_duration(text, song_end(diff->b.song).seconds, 3);
    text_format(text, " of audio at %u Hz", diff->evidence->attacks.samples_per_second);
    if (diff->latency_seconds < -0.03) {
        text_add(text, ", from the first note on");
    } else if (diff->latency_seconds >= 0.005) {
        text_format(text, ", with about %.0f ms of latency", 1000 * diff->latency_seconds);
    }
}

static void add_song_facts(struct text *text, const struct song *song)
{
    phrase_count(text, song->note_count, "note");
    text_add(text, ", ");
    number_add_duration(text, song_end(song).seconds, 3);
    text_add(text, ", ");
    division_add(text, song->time.tempo.division);
}

static void begin_file(struct output *output, char name, const char *path)
{
    text_format(&output->text, "%c  ", name);
    unicode_add_visible(&output->text, path, strlen(path));
    text_add(&output->text, ": ");
}

static void write_files(struct output *output, const struct diff *diff, const char *const *paths)
{
    begin_file(output, 'A', paths[0]);
    add_song_facts(&output->text, diff->a.song);
    if (diff->has_part)
        text_format(&output->text, "; %u compared", diff->a.count);
    output_end_line(output);
    begin_file(output, 'B', paths[1]);
    if (diff->b_kind == EVIDENCE_LIST)
        add_list_facts(&output->text, &diff->evidence->list);
    else if (diff->b_kind == EVIDENCE_AUDIO)
        add_audio_facts(&output->text, diff);
    else
        add_song_facts(&output->text, diff->b.song);
    if (diff->b_starts_at_part) {
        text_add(&output->text, "; counted from ");
        number_add_duration(&output->text, diff->part.from_seconds, 3);
    }
    output_end_line(output);
}

static void write_place(struct table *table, const struct column *column,
                        const struct position *position)
{
    struct text text = TEXT_ON_STACK(96);

    position_add_bar_beat(&text, position, 0);
    table_word(table, column, text_string(&text));
}

/* Where in its file a note is written. */
static void add_source(struct text *text, const struct song *song, const struct note *note)
{
    struct source_place written;

    if (song_is_score(song) && song_source_of(song, note->offset, &written))
        score_add_place(text, &written);
    else
        text_format(text, "track %u, channel %u, byte %u", note->track + 1U, note->channel + 1U,
                    note->offset);
}

static void write_side(struct table *table, const char *name, const struct diff_side *side,
                       enum evidence_kind kind)
{
    struct text text = TEXT_ON_STACK(256);

    table_word(table, &side_name, name);
    if (kind == EVIDENCE_SONG)
        write_place(table, &place, &side->position);
    table_ratio(table, &start, side->position.seconds);
    if (side->note && (kind == EVIDENCE_SONG || note_is_released(side->note)))
        table_ratio(table, &end, side->end.seconds);
    else
        table_null(table, &end);
    if (!side->note)
        text_add(&text, "no such note here");
    else if (kind == EVIDENCE_SONG)
        add_source(&text, side->song, side->note);
    else if (kind == EVIDENCE_LIST)
        text_format(&text, "line %u", side->note->offset);
    else
        text_add(&text, "the audio, as an estimate");
    table_text(table, &source, &text);
    table_end_row(table);
}

static void add_fault(struct text *text, const struct diff *diff,
                      const struct note_difference *difference)
{
    const struct diff_side *a = &difference->a;
    const struct diff_side *b = &difference->b;

    if (diff->is_same) {
        text_add(text, " is counted otherwise");
    } else if (difference->fault == FAULT_START) {
        text_add(text, " starts ");
        phrase_drift(text, ratio_subtract(b->position.seconds, a->position.seconds));
    } else if (difference->fault == FAULT_END && diff_is_of_songs(diff) &&
               diff->ends == ENDS_AS_WRITTEN && !note_is_released(b->note)) {
        text_add(text, " is never released");
    } else if (difference->fault == FAULT_END) {
        text_add(text, " ends ");
        phrase_drift(text, ratio_subtract(b->end.seconds, a->end.seconds));
    } else if (diff->b_kind == EVIDENCE_AUDIO) {
        text_add(text, " is not found");
    } else {
        text_add(text, difference->fault == FAULT_ONLY_IN_A ? " is missing" : " is extra");
    }
    text_add(text, " in B.");
}

static void write_sides(struct output *output, const struct diff *diff,
                        const struct note_difference *difference)
{
    struct table table;

    table_open(&table, output, FORMAT_TEXT);
    table_add_columns(&table, COLUMN_LIST(&side_name, &place, &start, &end, &source));
    write_side(&table, "A", &difference->a, EVIDENCE_SONG);
    write_side(&table, "B", &difference->b, diff->b_kind);
    table_close(&table);
}

static void add_key(struct text *text, const struct diff *diff,
                    const struct note_difference *difference)
{
    const struct note *note = note_of_difference(difference);

    if (difference->a.note || diff->b.key_mask != 0)
        describe_key(text, note->channel, note->key);
    else
        text_add(text, "a note");
}

static void write_first(struct output *output, const struct diff *diff)
{
    const struct note_difference *first = diff->is_same ? &diff->first_bar : &diff->first;
    const struct note_difference *next = &diff->first_start;
    struct text text = {0};

    if (first->fault == FAULT_NONE)
        return;
    text_add(&text, "First difference: ");
    add_key(&text, diff, first);
    add_fault(&text, diff, first);
    say_next(output, STYLE_PLAIN, &text);
    write_sides(output, diff, first);
    if (next->fault == FAULT_NONE || next->a.note == first->a.note)
        return;
    if (next->fault == FAULT_ONLY_IN_A)
        text_add(&text, "The first that B lacks is ");
    else if (diff->has_lead_in)
        text_add(&text, "Allowing for the lead-in, the first to start out of time is ");
    else
        text_add(&text, "The first to start out of time is ");
    add_key(&text, diff, next);
    text_add_char(&text, '.');
    say_next(output, STYLE_PLAIN, &text);
    write_sides(output, diff, next);
}

static void write_first_heard(struct output *output, const struct diff *diff)
{
    const struct note_difference *first = &diff->first_heard;
    struct text text = {0};

    if (first->fault == FAULT_NONE || diff->ends_off > 0)
        return;
    text_add(&text, "First heard difference: ");
    add_key(&text, diff, first);
    text_add(&text, " ends ");
    phrase_drift(&text, ratio_subtract(first->b.end.seconds, first->a.end.seconds));
    text_add(&text, " in B.");
    say_next(output, STYLE_PLAIN, &text);
    write_sides(output, diff, first);
}

static void write_in_force(struct table *table, const struct column *column,
                           const struct map_difference *difference, const struct position *position)
{
    struct text text = TEXT_ON_STACK(64);

    if (difference->is_in_tempo) {
        phrase_qpm(&text, position->us_per_quarter);
        text_format(&text, " qpm (%u us)%s", position->us_per_quarter,
                    difference->is_in_meter ? ", " : "");
    }
    if (difference->is_in_meter)
        signature_add(&text, position->signature);
    table_text(table, column, &text);
}

static void write_map_rows(struct output *output, const struct diff *diff)
{
    struct map_diff maps = {.a = diff->a.song, .b = diff->b.song};
    struct map_difference difference;
    struct table table;

    table_open(&table, output, FORMAT_TEXT);
    table_add_columns(&table, COLUMN_LIST(&map_place, &map_seconds, &in_a, &in_b));
    for (size_t row = 0; row < MAP_ROWS_SHOWN && map_diff_next(&maps, &difference); row++) {
        write_place(&table, &map_place, &difference.a);
        table_ratio(&table, &map_seconds, difference.a.seconds);
        write_in_force(&table, &in_a, &difference, &difference.a);
        write_in_force(&table, &in_b, &difference, &difference.b);
        table_end_row(&table);
    }
    table_close(&table);
}

static void write_maps(struct output *output, const struct diff *diff)
{
    const struct map_counts counts = map_diff_count(diff->a.song, diff->b.song);
    struct text text = {0};

    if (counts.in_either == 0) {
        text_add(&text, "The tempo and meter maps agree.");
        say_next(output, STYLE_PLAIN, &text);
        return;
    }
    text_add(&text, "The maps differ in ");
    phrase_count(&text, counts.in_either, "place");
    if (counts.in_either > MAP_ROWS_SHOWN)
        text_format(&text, "; here are the first %d", MAP_ROWS_SHOWN);
    text_add_char(&text, '.');
    if (!diff->shares_quarters)
        text_add(
            &text,
            " B's notes lie on other beats too, as in a recording, so this need not be a fault.");
    say_next(output, STYLE_PLAIN, &text);
    write_map_rows(output, diff);
}

static void write_pair_count(struct output *output, const struct diff *diff)
{
    struct text *out = &output->text;

    text_add(out, "   ");
    phrase_count(out, diff->pairing.count, "pair");
    if (diff->b_kind == EVIDENCE_AUDIO && diff->pairing.count > 0) {
        text_format(out, ", up to about %.0f ms apart",
                    fmax(1, 1000 * ratio_approximate(diff->max_drift_seconds)));
    } else if (diff->max_drift_seconds.numerator != 0) {
        text_add(out, ", up to ");
        phrase_amount(out, diff->max_drift_seconds);
        text_add(out, " apart");
    }
    if (diff->counts_chords_once)
        text_add(out, "; a chord counts once");
    if (diff_is_of_songs(diff) && diff->a.song->channels != diff->b.song->channels &&
        diff->pairing.count > 0)
        text_add(out, "; the files use different channels");
    output_end_line(output);
}

void write_diff(struct output *output, const struct diff *diff, const char *const *paths)
{
    struct text text = {0};

    add_diff_kind(&text, diff);
    say(output, STYLE_STRONG, &text);
    add_diff_players(&text, diff);
    say(output, STYLE_PLAIN, &text);
    output_end_line(output);
    write_files(output, diff, paths);
    write_pair_count(output, diff);
    if (diff->kind != DIFF_EXCERPT)
        write_first(output, diff);
    write_first_heard(output, diff);
    if ((diff->starts_off + diff->ends_off > 0 ||
         (diff->b_kind == EVIDENCE_AUDIO && diff->is_same)) &&
        diff->kind != DIFF_UNRELATED && diff->kind != DIFF_OFFSET && diff->kind != DIFF_EXCERPT)
        write_drift_plot(output, diff);

    /* The maps are compared from the start of each song, which an excerpt has lost. */
    if (diff_is_of_songs(diff) && diff->kind != DIFF_EXCERPT && !diff->b_starts_at_part)
        write_maps(output, diff);
}
