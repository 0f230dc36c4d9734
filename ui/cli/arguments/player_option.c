#include "cli/arguments/player_option.h"

#include "base/number.h"
#include "base/spelling.h"
#include "cli/output/position_cells.h"
#include "cli/output/report.h"

const struct option option_player = {
    .name = "player",
    .value_name = "NAME",
    .help = "Use this faulty player's times; `midiscope explain` lists them"};

static const struct column seconds = {.name = "player_seconds",
                                      .heading = "player",
                                      .text_decimals = TIME_DECIMALS,
                                      .keeps_zeros = true};
static const struct column drift = {
    .name = "drift", .heading = "drift", .text_decimals = TIME_DECIMALS};
static const struct column bar = {.name = "player_bar"};
static const struct column beat = {.name = "player_beat"};
static const struct column beat_tick = {.name = "player_beat_tick"};
static const struct column bar_beat = {.heading = "player"};
static const struct column end_seconds = {.name = "player_end_seconds",
                                          .heading = "player end",
                                          .text_decimals = TIME_DECIMALS,
                                          .keeps_zeros = true};

static const struct player *find_player(const char *name)
{
    struct spelling spelling = {.typed = name};

    if (player_find(name))
        return player_find(name);
    for (size_t i = 0; i < player_count; i++)
        spelling_offer(&spelling, players[i].name);
    if (spelling.closest)
        report("no player '%s'; did you mean '%s'?", name, spelling.closest);
    else
        report("no player '%s'; `midiscope explain` lists them", name);
    return NULL;
}

/* "relative-sleep=0.0004" gives that player its overhead, and "adds-tail=1.5" its tail. */
static bool read_fitted_number(struct player_choice *choice, const char *typed)
{
    const struct player *player = choice->player;
    const bool is_tail = player->span.adds_tail;
    struct ratio *number = is_tail ? &choice->tail_seconds : &choice->overhead_seconds;

    if (!player_is_fitted(player)) {
        report("--player: %s takes no value", player->name);
        return false;
    }
    if (number_read_decimal(&typed, number) && *typed == '\0' &&
        ratio_compare(*number, is_tail ? MOST_TAIL_SECONDS : MOST_OVERHEAD_SECONDS) <= 0)
        return true;
    if (is_tail)
        report("--player: give a tail of 0 to 5 seconds, as in %s=1.5", player->name);
    else
        report("--player: give an overhead of 0 to 0.005 seconds, as in %s=0.0004", player->name);
    return false;
}

bool read_player(const struct invocation *invocation, struct player_choice *choice)
{
    const char *typed = option_value(invocation, &option_player);
    struct text name = TEXT_ON_STACK(256);

    *choice = (struct player_choice){.overhead_seconds = USUAL_OVERHEAD_SECONDS,
                                     .tail_seconds = USUAL_TAIL_SECONDS};
    if (!typed)
        return true;
    text_add_bytes(&name, typed, strcspn(typed, "="));
    choice->player = find_player(text_string(&name));

    const char *equals = strchr(typed, '=');

    return choice->player && (!equals || read_fitted_number(choice, equals + 1));
}

static bool open_player(struct player_choice choice, const struct song *song,
                        struct rendition *rendition)
{
    if (!rendition_open(rendition, song, choice.player))
        return report_no_memory();
    rendition->combination.overhead_seconds = choice.overhead_seconds;
    rendition->combination.tail_seconds = choice.tail_seconds;
    return true;
}

enum exit_status with_player(const struct invocation *invocation,
                             bool (*work)(const struct invocation *invocation,
                                          const struct song *song, struct rendition *rendition))
{
    const char *path = invocation->operands.items[0];
    struct player_choice choice;
    struct rendition rendition = {0};
    struct song song;

    if (!read_player(invocation, &choice) || !open_song(invocation, path, &song))
        return EXIT_TROUBLE;
    warn_of_damage(path, &song);

    const bool is_done = (!choice.player || open_player(choice, &song, &rendition)) &&
                         work(invocation, &song, choice.player ? &rendition : NULL);

    rendition_close(&rendition);
    song_close(&song);
    return is_done ? EXIT_DONE : EXIT_TROUBLE;
}

/* Text has room only for what the player can get wrong. */
static bool shows_seconds(const struct table *table, const struct rendition *rendition)
{
    return rendition && (table->format != FORMAT_TEXT || rendition->player->errs != ERRS_IN_BARS);
}

void add_player_columns(struct table *table, const struct rendition *rendition)
{
    if (shows_seconds(table, rendition))
        table_add_columns(table, COLUMN_LIST(&seconds, &drift, &bar, &beat, &beat_tick));
    else if (rendition)
        table_add_columns(table, COLUMN_LIST(&bar_beat));
}

void write_drift(struct table *table, const struct column *column, struct ratio drift_seconds)
{
    struct text text = TEXT_ON_STACK(64);

    if (table->format != FORMAT_TEXT) {
        table_ratio(table, column, drift_seconds);
        return;
    }
    text_add_char(&text, '+');
    number_add_fixed(&text, drift_seconds, column->text_decimals);

    const char *digits = text_string(&text) + 1;
    const bool is_late = digits[0] != '-' && digits[strspn(digits, "0.")] != '\0';

    table_word(table, column, digits - is_late);
}

static void write_played(struct table *table, const struct rendition *rendition,
                         const struct position *position, struct position played)
{
    const struct ratio late = ratio_subtract(played.seconds, position->seconds);
    const enum style style = table->style;
    struct text place = TEXT_ON_STACK(96);

    if (is_noticeable(late) || played.bar != position->bar || played.beat != position->beat)
        table->style = STYLE_WARNING;
    if (shows_seconds(table, rendition)) {
        table_ratio(table, &seconds, played.seconds);
        write_drift(table, &drift, late);
        table_integer(table, &bar, played.bar);
        table_integer(table, &beat, played.beat);
        table_ratio(table, &beat_tick, played.beat_tick);
    } else {
        position_add_bar_beat(&place, &played, 3);
        table_word(table, &bar_beat, text_string(&place));
    }
    table->style = style;
}

void write_player(struct table *table, struct rendition *rendition, uint16_t track,
                  const struct position *position)
{
    if (rendition)
        write_played(table, rendition, position, rendition_position(rendition, track, position));
}

void write_player_event(struct table *table, struct rendition *rendition, struct track_spot event,
                        const struct position *position)
{
    if (!rendition)
        return;

    struct position played = rendition->rules->errs & ERRS_IN_BARS
                                 ? rendition_position(rendition, event.track, position)
                                 : *position;

    played.seconds = rendition_event_seconds(rendition, event);
    write_played(table, rendition, position, played);
}

void make_room_for_player(struct table *table, struct rendition *rendition,
                          const struct position *last)
{
    if (table->format == FORMAT_TEXT) {
        write_position(table, last);
        write_player(table, rendition, WORST_TRACK, last);
        table_end_sample_row(table);
    }
}

void add_player_end_columns(struct table *table, const struct rendition *rendition)
{
    if (shows_seconds(table, rendition))
        table_add_columns(table, COLUMN_LIST(&end_seconds));
}

void write_player_end(struct table *table, struct rendition *rendition, const struct note *note)
{
    if (shows_seconds(table, rendition))
        table_ratio(table, &end_seconds, rendition_note_end_seconds(rendition, note));
}
