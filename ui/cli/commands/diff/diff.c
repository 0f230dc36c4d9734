#include "cli/arguments/evidence_options.h"
#include "cli/commands/commands.h"
#include "cli/commands/diff/diff_text.h"
#include "cli/output/position_cells.h"
#include "cli/output/report.h"
#include "cli/output/score_cells.h"
#include "common/evidence.h"
#include "common/hints.h"
#include "diff/map_diff.h"

static const struct option option_within = {
    .name = "within",
    .value_name = "SECONDS",
    .help = "The tolerance for equal times (default 0.002, or 0.02 for audio)"};

static const struct option option_heard = {
    .name = "heard", .help = "Judge by when notes are heard to end, with pedals and other tracks"};

static const struct column heard_same = {.name = "heard_same"};
static const struct column same = {.name = "same"};
static const struct column matched = {.name = "matched"};
static const struct column only_a = {.name = "only_a"};
static const struct column only_b = {.name = "only_b"};
static const struct column max_drift = {.name = "max_drift"};
static const struct column kind = {.name = "kind"};
static const struct column ratio = {.name = "ratio"};
static const struct column offset = {.name = "offset_seconds"};
static const struct column tempo_differences = {.name = "tempo_differences"};
static const struct column meter_differences = {.name = "meter_differences"};
static const struct column first = {.name = "first"};
static const struct column first_b = {.name = "first_b"};
static const struct column first_start = {.name = "first_start"};
static const struct column first_start_b = {.name = "first_start_b"};
static const struct column fault = {.name = "differs_in"};
static const struct column key = {.name = "key"};
static const struct column end_seconds = {.name = "end_seconds"};
static const struct column explained_by = {.name = "explained_by"};
static const struct column seconds = {.name = "seconds"};
static const struct column line = {.name = "line"};
static const struct column evidence_kind = {.name = "evidence"};
static const struct column also = {.name = "also"};
static const struct column unit = {.name = "unit"};
static const struct column lead_in = {.name = "lead_in"};
static const struct column jump_at = {.name = "jump_at"};
static const struct column jump_seconds = {.name = "jump_seconds"};
static const struct column excerpt_first_bar = {.name = "excerpt_first_bar"};
static const struct column excerpt_last_bar = {.name = "excerpt_last_bar"};
static const struct column excerpt_places = {.name = "excerpt_places"};

static const char *const fault_names[] = {[FAULT_START] = "start",
                                          [FAULT_END] = "end",
                                          [FAULT_ONLY_IN_A] = "only_a",
                                          [FAULT_ONLY_IN_B] = "only_b"};

static void write_side(struct table *table, const struct column *column, const struct diff *diff,
                       const struct note_difference *difference, const struct diff_side *side)
{
    const bool is_song = side == &difference->a || diff_is_of_songs(diff);

    if (difference->fault == FAULT_NONE) {
        table_null(table, column);
        return;
    }
    table_begin_object(table, column);
    if (is_song)
        write_position(table, &side->position);
    else
        table_ratio(table, &seconds, side->position.seconds);
    table_word(table, &fault, fault_names[difference->fault]);
    if (difference->a.note || diff->b.key_mask != 0)
        table_integer(table, &key, note_of_difference(difference)->key);
    if (side->note && !is_song) {
        if (diff->b_kind == EVIDENCE_LIST)
            table_integer(table, &line, side->note->offset);
        if (note_is_released(side->note))
            table_ratio(table, &end_seconds, side->end.seconds);
    } else if (side->note) {
        table_integer(table, &column_track, side->note->track + 1);
        table_integer(table, &column_channel, side->note->channel + 1);
        write_source_offset(table, side->song, side->note->offset);
        write_score_cells(table, side->song, side->note->offset);
        table_ratio(table, &end_seconds, side->end.seconds);
    }
    table_end_object(table);
}

/* NULL unless it takes two mistakes. */
static const struct player *second_of(const struct explanation *explanation)
{
    return explanation->rendition->combination.parts[1];
}

/* Of pairs, those are listed that have the best one's second mistake. */
static const char *listed_name(const struct diff *diff, size_t index)
{
    const struct explanation *explanation = &diff->explanations[index];

    return second_of(explanation) == second_of(diff->explanations)
               ? explanation->rendition->player->name
               : NULL;
}

/* CSV has no nesting: it gets the position in A as columns, and the players as words. */
static void write_flat_ending(struct table *table, const struct diff *diff)
{
    struct text names = TEXT_ON_STACK(2048);

    if (!diff->is_same)
        write_position(table, &diff->first.a.position);
    if (diff->first.a.note)
        write_score_cells(table, diff->a.song, diff->first.a.note->offset);
    for (size_t i = 0; i < diff->explanation_count; i++) {
        if (listed_name(diff, i))
            text_format(&names, "%s%s", i > 0 ? " " : "", listed_name(diff, i));
    }
    table_word(table, &explained_by, text_string(&names));
}

static void write_nested_ending(struct table *table, const struct diff *diff)
{
    write_side(table, &first, diff, &diff->first, &diff->first.a);
    write_side(table, &first_b, diff, &diff->first, &diff->first.b);
    write_side(table, &first_start, diff, &diff->first_start, &diff->first_start.a);
    write_side(table, &first_start_b, diff, &diff->first_start, &diff->first_start.b);
    table_begin_list(table, &explained_by);
    for (size_t i = 0; i < diff->explanation_count; i++) {
        if (listed_name(diff, i))
            table_word(table, NULL, listed_name(diff, i));
    }
    table_end_list(table);
}

static void write_estimate(struct table *table, const struct column *column, bool is_known,
                           double value)
{
    if (is_known)
        table_ratio(table, column, ratio_near(value));
    else
        table_null(table, column);
}

static void write_map_counts(struct table *table, const struct diff *diff)
{
    if (!diff_is_of_songs(diff)) {
        table_null(table, &tempo_differences);
        table_null(table, &meter_differences);
        return;
    }

    const struct map_counts counts = map_diff_count(diff->a.song, diff->b.song);

    table_integer(table, &tempo_differences, counts.in_tempo);
    table_integer(table, &meter_differences, counts.in_meter);
}

static void write_jump(struct table *table, const struct diff *diff)
{
    if (diff->kind == DIFF_JUMP)
        table_ratio(table, &jump_at,
                    note_list_seconds(&diff->a, diff->a.notes[diff->jumps.note].tick));
    else
        table_null(table, &jump_at);
    write_estimate(table, &jump_seconds, diff->kind == DIFF_JUMP, diff->jumps.seconds);
}

static void write_excerpt(struct table *table, const struct excerpt *excerpt)
{
    if (excerpt->places == 0) {
        table_null(table, &excerpt_first_bar);
        table_null(table, &excerpt_last_bar);
        table_null(table, &excerpt_places);
        return;
    }
    table_integer(table, &excerpt_first_bar, excerpt->first_bar);
    table_integer(table, &excerpt_last_bar, excerpt->last_bar);
    table_integer(table, &excerpt_places, excerpt->places);
}

static void write_row(const struct invocation *invocation, const struct diff *diff)
{
    const bool is_line = diff_is_on_line(diff);
    struct table table;

    table_open(&table, invocation->output, chosen_format(invocation));
    table_add_columns(&table, COLUMN_LIST(&same, &matched, &only_a, &only_b, &max_drift, &kind,
                                          &ratio, &offset, &tempo_differences, &meter_differences));
    add_position_columns(&table, POSITION_FULL);
    add_score_columns(&table, diff->a.song);
    table_add_columns(&table, COLUMN_LIST(&explained_by, &lead_in, &heard_same, &evidence_kind,
                                          &unit, &also, &jump_at, &jump_seconds, &excerpt_first_bar,
                                          &excerpt_last_bar, &excerpt_places));
    table_boolean(&table, &same, diff->is_same);
    table_integer(&table, &matched, diff->pairing.count);
    table_integer(&table, &only_a, diff_only_in_a(diff));
    table_integer(&table, &only_b, diff_only_in_b(diff));
    table_ratio(&table, &max_drift, diff->max_drift_seconds);
    table_word(&table, &kind, diff_kind_names[diff->kind]);
    write_estimate(&table, &ratio, is_line, diff->ratio);
    write_estimate(&table, &offset, is_line, diff->offset_seconds);
    write_map_counts(&table, diff);
    if (table.format == FORMAT_JSON)
        write_nested_ending(&table, diff);
    else
        write_flat_ending(&table, diff);
    write_estimate(&table, &lead_in, diff->explanation_count > 0,
                   diff->explanations[0].lead_in_seconds + diff->latency_seconds);
    table_boolean(&table, &heard_same, diff->is_heard_same);
    table_word(&table, &evidence_kind, evidence_kind_names[diff->b_kind]);
    if (diff->b_kind == EVIDENCE_LIST)
        table_word(&table, &unit, time_unit_names[diff->evidence->list.unit]);
    else
        table_null(&table, &unit);
    if (diff->explanation_count > 0 && second_of(&diff->explanations[0]))
        table_word(&table, &also, second_of(&diff->explanations[0])->name);
    else
        table_null(&table, &also);
    write_jump(&table, diff);
    write_excerpt(&table, &diff->excerpt);
    table_end_row(&table);
    table_close(&table);
}

static enum exit_status compare(const struct invocation *invocation, const struct song *a,
                                const struct evidence *b)
{
    const char *const *paths = invocation->operands.items;
    const enum note_ends ends =
        option_is_given(invocation, &option_heard) ? ENDS_AS_HEARD : ENDS_AS_WRITTEN;
    struct ratio within_seconds = evidence_usual_within(b);
    struct failure failure;
    struct range range;
    struct diff diff;

    if (!option_seconds(invocation, &option_within, &within_seconds) ||
        !read_range(invocation, a, &range))
        return EXIT_TROUBLE;

    const struct diff_part part = {range.from.seconds, range.first_tick, range.end_tick};
    const bool has_part = range.has_to || option_is_given(invocation, &option_from);

    warn_of_damage(paths[0], a);
    warn_about_evidence(paths[1], b);
    if (!diff_make(&diff, a, b, has_part ? &part : NULL, within_seconds, ends, NULL, &failure)) {
        report("%s: %s", paths[1], with_hint(&failure));
        return EXIT_TROUBLE;
    }
    if (chosen_format(invocation) == FORMAT_TEXT)
        write_diff(invocation->output, &diff, paths);
    else
        write_row(invocation, &diff);

    const bool is_same = diff.is_same;

    diff_free(&diff);
    return is_same ? EXIT_DONE : EXIT_FOUND;
}

static enum exit_status run(const struct invocation *invocation)
{
    const char *const *paths = invocation->operands.items;
    enum exit_status status = EXIT_TROUBLE;
    struct evidence_options options;
    struct failure failure;
    struct song a;
    struct evidence b;

    if (strcmp(paths[0], "-") == 0 && strcmp(paths[1], "-") == 0) {
        report_misuse(invocation->command, "only one of A and B can be standard input");
        return EXIT_TROUBLE;
    }
    if (!read_evidence_options(invocation, &options) || !open_song(invocation, paths[0], &a))
        return EXIT_TROUBLE;
    if (evidence_open(&b, paths[1], &a, &options, NULL, &failure))
        status = compare(invocation, &a, &b);
    else
        report("%s: %s", paths[1], with_hint(&failure));
    evidence_close(&b);
    song_close(&a);
    return status;
}

const struct command command_diff = {
    .name = "diff",
    .operands = "A B",
    .least_operands = 2,
    .most_operands = 2,
    .task = TASK_JUDGE_PLAYER,
    .summary = "Compare a file with another, a list of times, or audio",
    .description =
        "Pairs the notes of two files, whatever their divisions, tempo maps, tracks and\n"
        "channels. Says where they first differ, in what way, and which faulty player\n"
        "would turn A into B. B may also be a list of note times (one number a line,\n"
        "CSV or JSON), or audio such as a WAV file. Exits with 1 if a note differs.\n"
        "--from and --to choose a part of A, unless B is audio.",
    .example = "midiscope diff song.mid recording.mid --within 0.005",
    .options = OPTION_LIST(&option_within, &option_heard, &option_unit, &option_from, &option_to,
                           FORMAT_OPTIONS, SONG_OPTIONS),
    .run = run,
};
