#include "tui/panels/player_column.h"

#include "base/number.h"

enum {
    DRIFT_DECIMALS = 3
};

static struct player_report *chosen_report(struct app *app)
{
    return player_list_report(app->document->players, app->player);
}

void sheet_add_player(struct sheet *sheet, struct app *app)
{
    const struct player_report *report = chosen_report(app);

    if (!report)
        return;

    /* It may be further off on the way than at the end, so a digit is kept spare. */
    const int digits = 1 + MAX(count_digits(ratio_ceiling(report->seconds)),
                               count_digits(ratio_ceiling(song_end(app_song(app)).seconds)));
    const int beat_width = sheet->columns[COLUMN_BAR_BEAT].tail_width + 1;

    if (app->player->errs == ERRS_IN_BARS) {
        sheet->columns[COLUMN_PLAYER] = (struct sheet_column)NUMBER_COLUMN(
            "player", ALWAYS_SHOWN, count_digits(report->bars + 1), beat_width);
    } else {
        sheet->columns[COLUMN_PLAYER] =
            (struct sheet_column)NUMBER_COLUMN("player", ALWAYS_SHOWN, digits, 1 + TIME_DECIMALS);
        sheet->columns[COLUMN_DRIFT] =
            (struct sheet_column)NUMBER_COLUMN("drift", 3, digits, 1 + DRIFT_DECIMALS);
    }
}

void add_drift(struct text *out, struct ratio drift_seconds)
{
    if (ratio_round(ratio_times(drift_seconds, 1000)) > 0)
        text_add_char(out, '+');
    number_add_fixed(out, drift_seconds, DRIFT_DECIMALS);
}

void sheet_player(const struct sheet *sheet, const struct pen *line, struct app *app,
                  uint16_t track, const struct position *position)
{
    struct player_report *report = chosen_report(app);
    struct text text = TEXT_ON_STACK(96);

    if (!report)
        return;

    const struct position played = rendition_position(&report->rendition, track, position);
    const struct ratio drift = ratio_subtract(played.seconds, position->seconds);
    const bool is_off =
        is_noticeable(drift) || played.bar != position->bar || played.beat != position->beat;
    const enum role role = is_off ? ROLE_WARNING : ROLE_FAINT;

    if (app->player->errs == ERRS_IN_BARS) {
        position_add_bar_beat(&text, &played, 0);
        sheet_text(sheet, line, COLUMN_PLAYER, role, text_string(&text));
    } else {
        add_drift(&text, drift);
        sheet_number(sheet, line, COLUMN_PLAYER, role, played.seconds, TIME_DECIMALS);
        sheet_text(sheet, line, COLUMN_DRIFT, role, text_string(&text));
    }
}
