/* sound.h - what the screen lets you hear: steps, playing and the metronome.
 *
 * A schedule of its own runs beside the playhead, and each message is heard a steady moment after
 * it is due. So the rhythm is exact however unevenly the loop turns. With a named output the
 * stepper sends the song itself, and only clicks and the other file come from here.
 */
#pragma once

#include "port/port.h"
#include "timeline/channel_state.h"
#include "transport/schedule.h"

struct app;

enum hearing {
    HEAR_SONG,
    HEAR_OTHER, /* B, of two files */
    HEAR_PLAYER,
    HEARING_COUNT
};

struct sound {
    struct schedule schedule; /* open while it is running */
    uint64_t next_tick;
    int64_t fade_ns;   /* when a step's notes are let go; INT64_MAX if none is waiting for that */
    int64_t moment_ns; /* of what is being sent, by the loop's clock */

    struct port_request request; /* for the synthesizer, which is opened when it is first needed */
    struct port synth;
    int64_t opened_ns;
    int64_t offset_ns; /* from the loop's clock to the synthesizer's */
    struct channel_state device;
    struct held held;

    enum hearing hearing;
    bool is_on;
    bool clicks;
    bool is_unavailable; /* it was tried and failed, and that has been said */
    bool is_synth_open;
    bool has_offset;
    bool is_running;
    bool is_step;
    bool owes_settings;
};

/* Off, until sound_offer says where it can go. */
void sound_init(struct sound *sound);
void sound_offer(struct app *app, struct port_request request, bool is_on);
void sound_close(struct app *app);

/* Plays on from the playhead, which is due at `origin_ns`, as far as sound_play_until allows. */
void sound_begin(struct app *app, int64_t origin_ns);
void sound_play_until(struct app *app, int64_t until_ns);

/* Plays what a step has passed at the song's own speed, and then lets it die away. */
void sound_step(struct app *app, const struct position *from, const struct position *to);

/* Stops, and releases notes and pedals. */
void sound_hush(struct app *app, int64_t at_ns);
void sound_release_channels(struct app *app, uint16_t channels);

/* Starts loading, if that is still to do. True while it goes on. */
bool sound_is_loading(struct app *app);

/* Hears from the synthesizer, and carries a step on. */
void sound_advance(struct app *app);
int64_t sound_deadline_ns(const struct app *app);
int sound_descriptor(const struct app *app);

void sound_toggle(struct app *app);
void sound_toggle_clicks(struct app *app);
void sound_choose(struct app *app, enum hearing hearing);

/* The next of the song, the other file and the chosen player, as far as there are such. */
void sound_choose_next(struct app *app);

bool sound_is_of_other(const struct app *app);
bool sound_is_muted(const struct app *app, const struct event *event);
