#include "cli/commands/why/why_text.h"

#include "base/number.h"
#include "cli/output/paragraph.h"
#include "cli/output/table.h"
#include "common/evidence.h"
#include "common/phrases.h"
#include "common/why_verdict.h"
#include "diagnose/telling_position.h"

enum {
    NEAREST_SHOWN = 3,
    WORDS_COLUMNS = 66 /* what a line has left for a name and a summary, beside one figure */
};

static const struct column fitting = {.heading = "fits", .alignment = ALIGN_LEFT};
static const struct column nearest = {.heading = "nearest", .alignment = ALIGN_LEFT};
static const struct column miss = {.heading = "off by", .alignment = ALIGN_LEFT};
static const struct column time_there = {.heading = "time"};
static const struct column bar_there = {.heading = "bar"};
static const struct column habit = {.heading = "a player that", .alignment = ALIGN_LEFT};

static void add_truth_about(struct text *text, const struct diagnosis *diagnosis,
                            const struct observation *seen)
{
    const struct position *right = &seen->position;

    if (seen->is_length && !seen->is_of_bar) {
        text_add(text, "the song lasts ");
        number_add_duration(text, right->seconds, 3);
    } else if (seen->is_length && seen->beat == 0) {
        text_add(text, "the last bar is ");
        number_add_integer(text, song_bar_count(diagnosis->survey.song));
        if (right->bar != song_bar_count(diagnosis->survey.song)) {
            text_add(text, " (it ends on the line of bar ");
            number_add_integer(text, right->bar);
            text_add_char(text, ')');
        }
    } else if (seen->is_of_bar) {
        text_add(text, "tick ");
        number_add_trimmed(text, right->tick, 3);
        text_add(text, " is in bar ");
        number_add_integer(text, right->bar);
        text_format(text, ":%u", right->beat);
    } else {
        phrase_position(text, right);
        text_add(text, " comes at ");
        number_add_duration(text, right->seconds, 3);
    }
}

static void add_truth(struct text *text, const struct diagnosis *diagnosis)
{
    text_add(text, "Played correctly, ");
    for (size_t i = 0; i < diagnosis->observation_count; i++) {
        text_add(text, list_separator(i, diagnosis->observation_count));
        add_truth_about(text, diagnosis, &diagnosis->observations[i]);
    }
    text_add_char(text, '.');
}

/* As --saw takes it. */
static void add_typed_position(struct text *text, const struct telling_position *place)
{
    const struct position *position = &place->position;

    if (place->is_length) {
        text_add(text, "end");
    } else if (place->parts_bars && ratio_is_whole(position->tick)) {
        text_add(text, "tick=");
        number_add_integer(text, ratio_floor(position->tick));
    } else {
        text_add(text, "bar=");
        position_add_briefly(text, position);
    }
}

static bool is_timed_already(const struct diagnosis *diagnosis,
                             const struct telling_position *place)
{
    for (size_t i = 0; i < diagnosis->observation_count; i++) {
        const struct observation *seen = &diagnosis->observations[i];

        if (!seen->is_of_bar && seen->is_length == place->is_length &&
            position_compare(&seen->position, &place->position) == 0)
            return true;
    }
    return false;
}

static void add_what_to_see(struct text *text, const struct telling_position *place)
{
    if (place->is_length) {
        text_add(text, place->parts_seconds ? "what length the program gives the song"
                                            : "in which bar the program ends");
    } else if (place->parts_seconds) {
        text_add(text, "when the program reaches ");
        phrase_position(text, &place->position);
    } else {
        text_add(text, "which bar and beat the program shows at ");
        number_add_duration(text, place->position.seconds, 3);
    }
    text_add(text, ", and add `--saw ");
    add_typed_position(text, place);
    text_add(text, place->parts_seconds ? "@TIME`" : "@bar=BAR:BEAT`");
    text_add(text, place->parts_seconds && place->parts_bars
                       ? ", or `@bar=BAR:BEAT` for the bar it shows there."
                       : ".");
}

static void add_next_step(struct text *text, const struct diagnosis *diagnosis,
                          const struct telling_position *place)
{
    if (!place->parts_bars && is_timed_already(diagnosis, place)) {
        text_add(text, "They differ most at a place that you gave, so time it more finely, and "
                       "type more digits in `--saw ");
        add_typed_position(text, place);
        text_add(text, "@TIME`.");
        return;
    }
    text_add(text, "To tell them apart, see ");
    add_what_to_see(text, place);
}

static void add_way_to_confirm(struct text *text, const struct diagnosis *diagnosis)
{
    const struct telling_position place = telling_position_to_confirm(diagnosis);

    if (!place.parts_seconds && !place.parts_bars)
        return;
    text_add(text,
             diagnosis->certainty == CAUSE_UNKNOWN ? "To learn more, see " : "To settle it, see ");
    add_what_to_see(text, &place);
    text_add_char(text, ' ');
}

static void write_reading(struct table *table, const struct telling_position *place,
                          struct player_report *report)
{
    const struct position reading = telling_position_reading(place, report);
    struct text text = TEXT_ON_STACK(96);

    number_add_duration(&text, reading.seconds, 3);
    table_word(table, &time_there, text_string(&text));
    text_clear(&text);
    number_add_integer(&text, reading.bar);
    text_format(&text, ":%u", reading.beat);
    table_word(table, &bar_there, text_string(&text));
}

static bool has_room_for_habits(const struct diagnosis *diagnosis,
                                const struct telling_position *place)
{
    size_t longest_name = 0;
    size_t longest_summary = 0;

    for (size_t i = 0; i < diagnosis->search.count; i++) {
        const struct player *player = fit_player(&diagnosis->search.fits[i]);

        if (diagnosis->search.fits[i].combination.count > 1)
            return false;
        if (diagnosis_names(diagnosis, &diagnosis->search.fits[i])) {
            longest_name = MAX(longest_name, strlen(player->name));
            longest_summary = MAX(longest_summary, strlen(player->summary));
        }
    }
    if (place->parts_seconds || place->parts_bars)
        return !(place->parts_seconds && place->parts_bars) &&
               longest_name + longest_summary <= WORDS_COLUMNS;
    return true;
}

static void write_named(struct output *output, const struct diagnosis *diagnosis,
                        const struct telling_position *place)
{
    struct table table;

    output_end_line(output);
    table_open(&table, output, FORMAT_TEXT);
    table_add_columns(&table, COLUMN_LIST(&fitting));
    if (place->parts_seconds)
        table_add_columns(&table, COLUMN_LIST(&time_there));
    if (place->parts_bars)
        table_add_columns(&table, COLUMN_LIST(&bar_there));
    if (has_room_for_habits(diagnosis, place))
        table_add_columns(&table, COLUMN_LIST(&habit));
    for (size_t i = 0; i < diagnosis->search.count; i++) {
        const struct fit *fit = &diagnosis->search.fits[i];
        struct text names = TEXT_ON_STACK(128);

        if (!diagnosis_names(diagnosis, fit))
            continue;
        combination_add_names(&names, &fit->combination);
        table_word(&table, &fitting, text_string(&names));
        write_reading(&table, place, fit->report);
        table_word(&table, &habit, fit_player(fit)->summary);
        table_end_row(&table);
    }
    table_close(&table);
}

static void write_rivals(struct output *output, const struct diagnosis *diagnosis)
{
    const struct telling_position place = telling_position_find(diagnosis);
    struct text text = {0};

    add_other_fits(&text, diagnosis);
    text_add_char(&text, ' ');
    if (place.parts_seconds || place.parts_bars)
        add_next_step(&text, diagnosis, &place);
    else
        text_add(&text, "They agree at every place tried in this song, so it may take another file "
                        "to tell them apart.");
    say_next(output, STYLE_PLAIN, &text);
    write_named(output, diagnosis, &place);
}

static void write_nearest(struct output *output, const struct diagnosis *diagnosis)
{
    struct table table;

    output_end_line(output);
    table_open(&table, output, FORMAT_TEXT);
    table_add_columns(&table, COLUMN_LIST(&nearest, &miss, &habit));
    for (size_t i = 0, shown = 0; i < diagnosis->search.count && shown < NEAREST_SHOWN; i++) {
        const struct fit *fit = &diagnosis->search.fits[i];
        struct text amount = TEXT_ON_STACK(64);

        /* Of those that miss alike, `correct` or the first in the table stands for all. */
        if (i > 0 && ratio_compare(fit->miss, fit[-1].miss) == 0)
            continue;
        add_miss(&amount, fit);
        table_word(&table, &nearest, fit_player(fit)->name);
        table_word(&table, &miss, text_string(&amount));
        table_word(&table, &habit, fit_player(fit)->summary);
        table_end_row(&table);
        shown++;
    }
    table_close(&table);
}

static void write_correct(struct output *output, const struct diagnosis *diagnosis)
{
    struct text text = {0};

    add_truth(&text, diagnosis);
    text_add(&text,
             " If that is not what was meant, the fault is in the file: try `midiscope check`.");
    say(output, STYLE_PLAIN, &text);
    if (diagnosis_named_count(diagnosis) > 1)
        write_rivals(output, diagnosis);
}

static void add_limits(struct text *text, const struct diagnosis *diagnosis)
{
    if (diagnosis->observation_count == 1 && !diagnosis->observations[0].is_of_bar)
        text_format(
            text,
            " One %s cannot show where a drift starts, or that the notes before it are on time.",
            diagnosis->observations[0].is_length ? "length" : "time");
    text_add(text, " `midiscope probe` tests a program outright.");
}

static void write_culprits(struct output *output, const struct diagnosis *diagnosis)
{
    const struct combination *best = &diagnosis->search.fits[0].combination;
    const bool is_sure = diagnosis->certainty == CAUSE_SURE;
    const bool has_others = diagnosis_named_count(diagnosis) > 1;
    struct text text = {0};

    if (has_others)
        write_rivals(output, diagnosis);
    else if (!is_sure)
        add_way_to_confirm(&text, diagnosis);
    if (is_sure)
        add_pointer_to_cures(&text, best);
    else if (has_others)
        text_add(&text, "`midiscope explain PLAYER` describes each player.");
    else
        text_format(&text, "`midiscope explain %s` describes the player.", best->parts[0]->name);
    if (!is_sure || has_others || diagnosis->observation_count == 1)
        add_limits(&text, diagnosis);
    say_next(output, STYLE_PLAIN, &text);
}

static void write_unknown(struct output *output, const struct diagnosis *diagnosis)
{
    struct text text = {0};

    if (!does_fit(diagnosis->search.fits))
        write_nearest(output, diagnosis);
    add_way_to_confirm(&text, diagnosis);
    if (diagnosis->trend.kind != TREND_NO_TIMES)
        text_add(&text,
                 "A time is taken to be right to its last digit; `--within SECONDS` allows more. ");
    text_add(&text, "`midiscope probe` tests a program outright.");
    say_next(output, STYLE_PLAIN, &text);
}

void write_diagnosis(struct output *output, const struct diagnosis *diagnosis)
{
    const struct fit *best = &diagnosis->search.fits[0];
    struct text text = {0};

    add_diagnosis_headline(&text, diagnosis);
    say(output, STYLE_STRONG, &text);
    if (does_fit(best) && fit_player(best) == CORRECT_PLAYER) {
        write_correct(output, diagnosis);
        return;
    }
    add_diagnosis_reasons(&text, diagnosis);
    say(output, STYLE_PLAIN, &text);
    add_truth(&text, diagnosis);
    say_next(output, STYLE_PLAIN, &text);
    if (diagnosis->certainty != CAUSE_UNKNOWN)
        write_culprits(output, diagnosis);
    else
        write_unknown(output, diagnosis);
}
