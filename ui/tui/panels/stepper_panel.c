#include "tui/panels/stepper_panel.h"

#include "base/number.h"
#include "describe/describe.h"
#include "tui/document/sounding.h"
#include "tui/panels/time_axis.h"

enum {
    MOST_BEAT_LIGHTS = 12,
    LEAST_PROGRESS_COLUMNS = 16
};

static void draw_beat_lights(const struct position *position, struct pen *rule)
{
    if (position->signature.numerator > MOST_BEAT_LIGHTS)
        return;
    for (uint32_t beat = 1; beat <= position->signature.numerator; beat++) {
        const bool is_lit = beat == position->beat;

        pen_glyph(rule, is_lit ? ROLE_PLAYHEAD : ROLE_FAINT, is_lit ? GLYPH_DOT : GLYPH_RING);
    }
    pen_write(rule, ROLE_PLAIN, " ");
}

static void add_estimate(struct text *out, const struct clock_meter *meter, enum estimate estimate)
{
    const double period_ns = clock_meter_period_ns(meter, estimate);

    text_add(out, estimate == ESTIMATE_RAW ? " raw " : "  smooth ");
    if (period_ns > 0)
        number_add_fixed(out, clock_period_qpm(period_ns), estimate == ESTIMATE_RAW ? 1 : 2);
    else
        text_add_char(out, '-');
}

static void draw_following(struct app *app, struct pen *rule)
{
    const struct follower *follower = &app->playback.remote.follower;
    const struct position *position = app_playhead(app);
    struct text tempos = TEXT_ON_STACK(256);

    add_estimate(&tempos, &follower->meter, ESTIMATE_RAW);
    add_estimate(&tempos, &follower->meter, ESTIMATE_SMOOTH);
    text_add(&tempos, "  file ");
    number_add_fixed(&tempos, quarters_per_minute(position->us_per_quarter), 2);
    if (follower->has_drift) {
        text_add(&tempos, follower->drift_seconds.numerator < 0 ? "  drift -" : "  drift +");
        number_add_fixed(&tempos, ratio_absolute(follower->drift_seconds), 3);
        text_add(&tempos, " s");
    }
    if (follower->meter.is_running)
        pen_write(rule, ROLE_PLAYING, follower->is_free ? " FREE RUN " : " FOLLOWING ");
    else
        pen_write(rule, ROLE_PAUSED, " WAITING ");
    pen_format(rule, ROLE_PLAIN, "%s ", text_string(&tempos));
    if (pen_room(rule) > position->signature.numerator)
        draw_beat_lights(position, rule);
}

static void draw_own_state(struct app *app, struct pen *rule)
{
    const struct position *position = app_playhead(app);
    const char *resting = stepper_is_finished(&app->document->stepper) ? " END " : " PAUSED ";
    struct text speed = TEXT_ON_STACK(32);
    struct text tempo = TEXT_ON_STACK(64);

    playback_add_speed(&speed, &app->playback);
    number_add_fixed(&tempo, quarters_per_minute(position->us_per_quarter), 3);
    text_add(&tempo, " qpm  ");
    signature_add(&tempo, position->signature);
    if (app->playback.is_playing)
        pen_write(rule, ROLE_PLAYING, " PLAYING ");
    else
        pen_write(rule, ROLE_PAUSED, resting);
    pen_format(rule, ROLE_PLAIN, " %s  %s ", text_string(&speed), text_string(&tempo));
    draw_beat_lights(position, rule);
}

static void draw_setting(struct pen *rule, enum role role, struct text *setting)
{
    if (setting->length > 0)
        pen_format(rule, role, " %s ", text_string(setting));
    text_clear(setting);
}

/* All that makes the sound other than the plain song. */
static void draw_sound_settings(struct app *app, struct pen *rule)
{
    const struct sound *sound = &app->sound;
    struct text setting = TEXT_ON_STACK(128);

    if (sound->hearing == HEAR_PLAYER)
        text_format(&setting, "as %s", app->player->name);
    else if (app->other.path)
        text_add(&setting, sound_is_of_other(app) ? "hear B" : "hear A");
    draw_setting(rule, ROLE_WARNING, &setting);
    repeat_add_summary(&setting, &app->repeat);
    draw_setting(rule, ROLE_TIMING, &setting);
    mutes_add_summary(&setting, &app->mutes);
    draw_setting(rule, ROLE_WARNING, &setting);
    text_add(&setting, sound->clicks ? "click" : "");
    draw_setting(rule, ROLE_PLAYED, &setting);
    if (sound->is_synth_open && sound->synth.is_loading)
        text_add(&setting, "loading sound");
    else if (sound->request.name && !sound->is_on)
        text_add(&setting, "silent");
    draw_setting(rule, ROLE_FAINT, &setting);
}

void stepper_panel_draw_state(struct app *app, struct pen *rule)
{
    struct text timecode = TEXT_ON_STACK(64);

    if (remote_has_lost_output(app))
        pen_write(rule, ROLE_ERROR, " NO OUTPUT ");
    if (remote_input(app) && !app->playback.is_playing)
        draw_following(app, rule);
    else
        draw_own_state(app, rule);
    draw_sound_settings(app, rule);
    text_add_char(&timecode, ' ');
    timecode_add(&timecode, position_timecode(&app_song(app)->time, app_playhead(app)));
    text_add_char(&timecode, ' ');
    pen_write_right(rule, ROLE_PLAIN, text_string(&timecode));
}

/* What follows the Song Position's number: its bytes, and the clocks since. */
static void add_spp_detail(struct text *out, const struct position *position, bool with_bytes)
{
    const int128 spp = position_spp(position);
    const int clocks = (int)(ratio_floor(position_clock(position)) % CLOCKS_PER_SONG_POSITION);

    if (with_bytes && spp <= MIDI_SONG_POSITION_MAX) {
        const struct message message = message_song_position((uint16_t)spp);

        text_add(out, " (");
        text_add_hex(out, message.bytes, message.size);
        text_add_char(out, ')');
    }
    if (clocks > 0)
        text_format(out, " +%d", clocks);
}

struct reading {
    const char *label;
    struct text value;
    struct text suffix;
};

enum reading_id {
    READING_TICK,
    READING_CLOCK,
    READING_SPP,
    READING_BAR,
    READING_SECONDS,
    READING_SAMPLE,
    READING_COUNT
};

/* A narrow line gives up the later of these first. */
enum fullness {
    BAREST,
    WITH_CLOCK,
    WITH_SPP_BYTES,
    WITH_ALL_DECIMALS,
    WITH_SAMPLE
};

#define READING(label)                                                                             \
    {                                                                                              \
        label, TEXT_ON_STACK(96), TEXT_ON_STACK(32)                                                \
    }

static bool try_position(struct app *app, enum fullness fullness, struct pen pen)
{
    const struct position *position = app_playhead(app);
    const unsigned decimals = fullness >= WITH_ALL_DECIMALS ? TIME_DECIMALS : 3;
    const size_t count = fullness >= WITH_SAMPLE ? READING_COUNT : READING_SAMPLE;
    struct reading readings[READING_COUNT] = {
        READING("tick "),  READING("  clock "), READING("  SPP "),
        READING("  bar "), READING("  "),       READING("  sample "),
    };
    size_t columns = 0;

    number_add_trimmed(&readings[READING_TICK].value, position->tick, decimals);
    if (fullness >= WITH_CLOCK)
        number_add_trimmed(&readings[READING_CLOCK].value, position_clock(position), decimals);
    else
        readings[READING_CLOCK].label = "";
    number_add_integer(&readings[READING_SPP].value, position_spp(position));
    add_spp_detail(&readings[READING_SPP].suffix, position, fullness >= WITH_SPP_BYTES);
    position_add_bar_beat(&readings[READING_BAR].value, position, 3);
    number_add_fixed(&readings[READING_SECONDS].value, position->seconds,
                     fullness >= WITH_CLOCK ? TIME_DECIMALS : 3);
    text_add(&readings[READING_SECONDS].suffix, " s");
    number_add_integer(&readings[READING_SAMPLE].value,
                       position_sample(&app_song(app)->time, position));
    for (size_t i = 0; i < count; i++)
        columns += strlen(readings[i].label) + readings[i].value.length + readings[i].suffix.length;
    if (fullness > BAREST && columns > (size_t)pen_room(&pen))
        return false;
    for (size_t i = 0; i < count; i++) {
        pen_write(&pen, ROLE_HEADING, readings[i].label);
        pen_write(&pen, ROLE_STRONG, text_string(&readings[i].value));
        pen_write(&pen, ROLE_PLAIN, text_string(&readings[i].suffix));
    }
    return true;
}

/* Several events share a line, so a note is only "on E5" or "off E5". */
static void add_briefly(struct text *out, const struct song *song, const struct event *event)
{
    if (event->type <= EVENT_NOTE_ON) {
        text_format(out, "%s ", event_starts_note(event) ? "on" : "off");
        describe_key(out, event_channel(event), event->values[0]);
        out->length = (size_t)(strrchr(text_string(out), ' ') - out->bytes);
        return;
    }
    text_add(out, event_kinds[event->type].title);
    if (event->type != EVENT_END_OF_TRACK) {
        text_add_char(out, ' ');
        describe_details(out, song, event);
    }
}

static void draw_played(struct app *app, struct pen pen, struct rect more_lines)
{
    const struct last_move *move = &app->last_move;
    int line = 0;

    if (move->played_count > 1)
        pen_format(&pen, ROLE_PLAIN, ", played %u:", move->played_count);
    else
        pen_write(&pen, ROLE_PLAIN, move->played_count == 0 ? ", nothing played" : ", played");
    for (uint32_t i = 0; i < MIN(move->played_count, LAST_MOVE_EVENTS); i++) {
        const struct event *event = &move->played[i];
        struct text text = TEXT_ON_STACK(256);

        add_briefly(&text, app_song(app), event);
        text_add(&text, i + 1 < move->played_count ? "," : "");
        if (string_columns(text_string(&text)) >= pen_room(&pen) && line < more_lines.height) {
            pen = pen_on(more_lines, line++);
            pen_skip(&pen, (int)strlen("last:"));
        }
        pen_format(&pen,
                   event_is_channel(event) ? role_of_channel(event_channel(event)) : ROLE_WORDS,
                   " %s", text_string(&text));
    }
}

static void draw_invitation(struct app *app, struct pen pen)
{
    if (remote_input(app))
        pen_format(&pen, ROLE_FAINT, "nothing yet; waiting for Start from %s",
                   remote_input(app)->name);
    else if (remote_output(app))
        pen_format(&pen, ROLE_FAINT, "nothing yet; press . to send one Timing Clock to %s",
                   remote_output(app)->name);
    else
        pen_write(&pen, ROLE_FAINT, "nothing yet; press . to send one Timing Clock");
}

static void draw_last_move(struct app *app, struct rect area)
{
    const struct last_move *move = &app->last_move;
    struct pen pen = pen_on(rect_take_top(&area, 1), 0);
    const uint8_t received = move->received.bytes[0];
    struct text wire = TEXT_ON_STACK(96);

    pen_write(&pen, ROLE_HEADING, "last: ");
    if (!move->has_happened) {
        draw_invitation(app, pen);
        return;
    }
    if (move->received.size > 0) {
        text_add_hex(&wire, move->received.bytes, move->received.size);
        text_add(&wire, " in");
    } else {
        cue_describe(&wire, move->cue, theme_glyph(GLYPH_TIMES));
    }
    pen_write(&pen, ROLE_STRONG, text_string(&wire));
    if (move->cue.locates || received == STATUS_START || received == STATUS_SONG_POSITION)
        pen_format(&pen, ROLE_PLAIN, ", jumped: %u note%s released, %u setting%s restored",
                   move->released_count, PLURAL(move->released_count), move->restored_count,
                   PLURAL(move->restored_count));
    else if (received == STATUS_STOP)
        pen_format(&pen, ROLE_PLAIN, ", stopped: %u note%s released", move->released_count,
                   PLURAL(move->released_count));
    else
        draw_played(app, pen, area);
}

static void draw_sounding(struct app *app, struct pen pen)
{
    struct held_keys held;
    bool is_silent = true;

    held_keys_find(&held, app->document, ANY_TRACK);
    pen_write(&pen, ROLE_HEADING, "sounding:");
    for (uint8_t channel = 0; channel < MIDI_CHANNELS; channel++) {
        struct text keys = TEXT_ON_STACK(512);

        sounding_add(&keys, &app->document->stepper, &held, channel, false);
        if (keys.length > 0) {
            pen_format(&pen, role_of_channel(channel), "%s ch%d %s", is_silent ? "" : " ",
                       channel + 1, text_string(&keys));
            is_silent = false;
        }
    }
    if (is_silent)
        pen_write(&pen, ROLE_FAINT,
                  app->document->stepper.owes_restoring ? " working it out" : " nothing");
    if (app->document->stepper.history.is_out_of_memory)
        pen_write(&pen, ROLE_ERROR, "  out of memory: some may be missing");
}

static void draw_progress(struct app *app, struct rect bar)
{
    const struct time_axis axis = time_axis_of(app_song(app), bar.width);
    const int playhead = time_axis_column(&axis, app_playhead(app)->seconds);
    struct pen pen = pen_on(bar, 0);

    pen_repeat(&pen, ROLE_PLOT, theme_glyph(GLYPH_RULE_HEAVY), playhead);
    pen_repeat(&pen, ROLE_FAINT, theme_glyph(GLYPH_RULE), bar.width);
    time_axis_mark_stops(app, &axis, bar);
    draw_glyph(bar, 0, playhead, ROLE_PLAYHEAD, GLYPH_DOT);
    app_add_hotspot(app, bar, time_axis_click, 0);
}

void stepper_panel_draw(struct app *app, struct rect area)
{
    rect_take_left(&area, 1);

    const struct pen position = pen_on(rect_take_top(&area, 1), 0);

    for (enum fullness fullness = WITH_SAMPLE; !try_position(app, fullness, position);)
        fullness--;
    rect_take_right(&area, 1);

    struct rect bottom = rect_take_bottom(&area, 1);

    draw_last_move(app, area);
    draw_progress(app, rect_take_right(&bottom, MAX(bottom.width / 5, LEAST_PROGRESS_COLUMNS)));
    rect_take_right(&bottom, 2);
    draw_sounding(app, pen_on(bottom, 0));
}
