#include "cli/commands/why/why_text.h"

#include "base/number.h"
#include "cli/arguments/player_option.h"
#include "cli/output/paragraph.h"
#include "cli/output/table.h"
#include "common/phrases.h"

static const struct column time_player = {.heading = "wrong in time", .alignment = ALIGN_LEFT};
static const struct column bar_player = {.heading = "wrong in bars", .alignment = ALIGN_LEFT};
static const struct column length = {.heading = "length"};
static const struct column drift = {.heading = "drift", .text_decimals = 3};
static const struct column speed = {.heading = "speed", .text_decimals = 3, .keeps_zeros = true};
static const struct column bars = {.heading = "bars"};
static const struct column from_bar = {.heading = "from bar"};
static const struct column from_time = {.heading = "at"};

static void write_duration(struct table *table, const struct column *column, struct ratio seconds)
{
    struct text text = TEXT_ON_STACK(64);

    number_add_duration(&text, seconds, 3);
    table_word(table, column, text_string(&text));
}

static void write_first_off(struct table *table, const struct player_report *report)
{
    struct text text = TEXT_ON_STACK(96);

    if (report->first_tick == UINT64_MAX) {
        table_word(table, &from_bar, "end");
        return;
    }

    const struct position first =
        position_at_tick(&report->rendition.song->time, report->first_tick);

    position_add_bar_beat(&text, &first, 0);
    table_word(table, &from_bar, text_string(&text));
    write_duration(table, &from_time, first.seconds);
}

static void write_row(struct table *table, const struct player_report *report)
{
    const struct player *player = report->rendition.player;

    if (player->errs == ERRS_IN_BARS) {
        table_word(table, &bar_player, player->name);
        table_integer(table, &bars, report->bars);
    } else {
        table_word(table, &time_player, player->name);
        write_duration(table, &length, report->seconds);
        write_drift(table, &drift, report->drift_seconds);
        if (report->seconds.numerator > 0 && report->first_tick != UINT64_MAX &&
            !player_splits_tracks(player))
            table_ratio(table, &speed,
                        ratio_divide(song_end(report->rendition.song).seconds, report->seconds));
    }
    write_first_off(table, report);
    table_end_row(table);
}

static size_t count_wrong(const struct survey *survey, enum player_error errs)
{
    size_t count = 0;

    for (size_t i = 0; i < player_count; i++)
        count += players[i].errs == errs && survey->reports[i].is_wrong;
    return count;
}

static void write_table(struct output *output, const struct survey *survey, enum player_error errs)
{
    struct table table;

    if (count_wrong(survey, errs) == 0)
        return;
    output_end_line(output);
    table_open(&table, output, FORMAT_TEXT);
    if (errs == ERRS_IN_BARS)
        table_add_columns(&table, COLUMN_LIST(&bar_player, &bars));
    else
        table_add_columns(&table, COLUMN_LIST(&time_player, &length, &drift, &speed));
    table_add_columns(&table, COLUMN_LIST(&from_bar, &from_time));
    for (size_t i = 0; i < player_count; i++) {
        if (players[i].errs == errs && survey->reports[i].is_wrong)
            write_row(&table, &survey->reports[i]);
    }
    table_close(&table);
}

/* What the figures of some players would not say by themselves. */
static void add_notes(struct text *text, const struct survey *survey)
{
    const struct song *song = survey->song;

    for (size_t i = 0; i < player_count; i++) {
        const struct player_report *report = &survey->reports[i];

        if (!report->is_wrong)
            continue;
        if (players[i].tempo.source == TEMPOS_OF_OWN_TRACK && song->track_count > 1)
            text_format(text, " The length of %s is that of its latest track.", players[i].name);
        if (players[i].span.adds_tail) {
            text_format(text, " The tail of %s is set to ", players[i].name);
            phrase_amount(text, report->rendition.combination.tail_seconds);
            text_add_char(text, '.');
        }
        if (players[i].clock.oversleeps) {
            text_format(text, " Here %s oversleeps by ", players[i].name);
            phrase_amount(text, report->rendition.combination.overhead_seconds);
            text_add(text, " a gap.");
        }
    }
}

void write_survey(struct output *output, const struct survey *survey)
{
    const struct player_report *right = survey_report(survey, CORRECT_PLAYER);
    const size_t wrong = count_wrong(survey, ERRS_IN_SECONDS) + count_wrong(survey, ERRS_IN_BARS);
    struct text text = {0};

    text_add(&text, "Played correctly, this song lasts ");
    number_add_duration(&text, right->seconds, 3);
    text_add(&text, " and has ");
    number_add_integer(&text, right->bars);
    text_format(&text, " bar%s. Of %zu faulty players, ", PLURAL(right->bars), player_count - 1);
    if (wrong == 0)
        text_add(&text, "none gets it wrong.");
    else
        text_format(&text, "%zu get%s it wrong.", wrong, wrong == 1 ? "s" : "");
    say(output, STYLE_STRONG, &text);
    write_table(output, survey, ERRS_IN_SECONDS);
    add_notes(&text, survey);
    say_next(output, STYLE_FAINT, &text);
    write_table(output, survey, ERRS_IN_BARS);
    if (wrong > 0)
        text_add(&text,
                 "To find yours, add what it did, such as the length it gave: `--saw end@3:12.5`. "
                 "`midiscope explain PLAYER` describes each mistake.");
    say_next(output, STYLE_PLAIN, &text);
}
