#include "cli/arguments/song_options.h"
#include "cli/commands/commands.h"
#include "cli/commands/why/why_text.h"
#include "cli/output/paragraph.h"
#include "cli/output/report.h"

static const struct option option_saw = {
    .name = "saw",
    .value_name = "POS@SEEN",
    .help = "What a program did at POS: a time, as in end@3:12.5, or a bar, as in "
            "tick=1920@bar=2:2. Give it as often as you like",
};
static const struct option option_within = {
    .name = "within",
    .value_name = "SECONDS",
    .help = "The tolerance of each time (default: half a unit of its last digit)",
};

static const struct column name = {.name = "player"};
static const struct column seconds = {.name = "seconds"};
static const struct column drift = {.name = "drift"};
static const struct column bars = {.name = "bars"};
static const struct column first_tick = {.name = "first_tick"};
static const struct column wrong = {.name = "wrong"};
static const struct column overhead = {.name = "overhead"};
static const struct column error = {.name = "error"};
static const struct column error_unit = {.name = "error_unit"};
static const struct column tail = {.name = "tail"};
static const struct column also = {.name = "also"};
static const struct column fits = {.name = "fits"};
static const struct column sure = {.name = "sure"};

static void write_row(struct table *table, const struct diagnosis *diagnosis, const struct fit *fit)
{
    const struct player_report *report = fit->report;

    table_word(table, &name, fit_player(fit)->name);
    table_ratio(table, &seconds, report->seconds);
    table_ratio(table, &drift, report->drift_seconds);
    table_integer(table, &bars, report->bars);
    if (report->first_tick != UINT64_MAX)
        table_integer(table, &first_tick, report->first_tick);
    else
        table_null(table, &first_tick);
    table_boolean(table, &wrong, report->is_wrong);
    if (report->rendition.rules->clock.oversleeps)
        table_ratio(table, &overhead, report->rendition.combination.overhead_seconds);
    if (diagnosis->observation_count > 0) {
        table_ratio(table, &error, fit->miss);
        table_word(table, &error_unit, fit->is_miss_in_bars ? "bars" : "seconds");
        table_boolean(table, &fits, does_fit(fit));
    }
    if (report->rendition.rules->span.adds_tail)
        table_ratio(table, &tail, report->rendition.combination.tail_seconds);
    if (fit->combination.count > 1)
        table_word(table, &also, fit->combination.parts[1]->name);
    else
        table_null(table, &also);
    if (diagnosis->observation_count > 0)
        table_boolean(table, &sure, diagnosis_is_sure_of(diagnosis, fit));
    table_end_row(table);
}

static void write_rows(const struct invocation *invocation, const struct diagnosis *diagnosis)
{
    const bool has_observations = diagnosis->observation_count > 0;
    struct table table;

    table_open(&table, invocation->output, chosen_format(invocation));
    table_add_columns(&table,
                      COLUMN_LIST(&name, &seconds, &drift, &bars, &first_tick, &wrong, &overhead));
    if (has_observations)
        table_add_columns(&table, COLUMN_LIST(&error, &error_unit, &fits));
    table_add_columns(&table, COLUMN_LIST(&tail, &also));
    if (has_observations)
        table_add_columns(&table, COLUMN_LIST(&sure));
    for (size_t i = 0; i < diagnosis->search.count; i++)
        write_row(&table, diagnosis, &diagnosis->search.fits[i]);
    table_close(&table);
}

/* `observations` has room for one for each option. */
static bool read_observations(const struct invocation *invocation, const struct song *song,
                              struct observation *observations, size_t *count)
{
    struct failure failure;

    for (size_t i = 0; i < invocation->options.count; i++) {
        const struct given_option *given = &invocation->options.items[i];

        if (given->option != &option_saw)
            continue;
        if (!observation_parse(song, given->value, &observations[*count], &failure)) {
            report("--saw '%s': %s", given->value, failure.message);
            return false;
        }
        observations[*count].has_own_within = option_is_given(invocation, &option_within);
        if (!option_seconds(invocation, &option_within, &observations[(*count)++].within_seconds))
            return false;
    }
    if (*count > 0 || !option_is_given(invocation, &option_within))
        return true;
    report_misuse(invocation->command, "--within needs a --saw to apply to");
    return false;
}

static enum exit_status diagnose(const struct invocation *invocation, const struct song *song,
                                 struct observation *observations)
{
    struct diagnosis diagnosis;
    size_t count = 0;

    if (!read_observations(invocation, song, observations, &count))
        return EXIT_TROUBLE;
    if (!diagnosis_make(&diagnosis, song, observations, count, NULL)) {
        report_no_memory();
        return EXIT_TROUBLE;
    }
    if (chosen_format(invocation) != FORMAT_TEXT)
        write_rows(invocation, &diagnosis);
    else if (count > 0)
        write_diagnosis(invocation->output, &diagnosis);
    else
        write_survey(invocation->output, &diagnosis.survey);

    const bool has_answer = count == 0 || diagnosis.certainty != CAUSE_UNKNOWN;

    diagnosis_free(&diagnosis);
    return has_answer ? EXIT_DONE : EXIT_FOUND;
}

static enum exit_status run(const struct invocation *invocation)
{
    const char *path = invocation->operands.items[0];
    struct observation *observations = calloc(invocation->options.count + 1, sizeof *observations);
    enum exit_status status = EXIT_TROUBLE;
    struct song song;

    if (!observations) {
        report_no_memory();
    } else if (open_song(invocation, path, &song)) {
        warn_of_damage(path, &song);
        status = diagnose(invocation, &song, observations);
        song_close(&song);
    }
    free(observations);
    return status;
}

const struct command command_why = {
    .name = "why",
    .operands = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .task = TASK_JUDGE_PLAYER,
    .summary = "Name the bug in a program that plays the file wrongly",
    .description =
        "Plays the file through each known mistake, and lists those that get it wrong.\n"
        "With --saw, says which of them, alone or in pairs, explain what a program did,\n"
        "and how sure that is. It exits with 1 if none does, or only by chance.",
    .example = "midiscope why song.mid --saw end@3:12.5 --saw bar=17@0:41",
    .options = OPTION_LIST(&option_saw, &option_within, FORMAT_OPTIONS, SONG_OPTIONS),
    .run = run,
};
