/* Space against `play`, on a port that queues ahead as JACK does, by the rig's made-up time. */
#include "port/driver.h"
#include "support/commands.h"
#include "support/device.h"
#include "support/jack_server.h"
#include "support/random_song.h"
#include "support/renditions.h"
#include "support/scratch.h"
#include "tui/rig.h"
#include "tui/tmux.h"

/* Its clock is far from the loop's, so that mixing the two shows. */
#define PORT_EPOCH_NS (INT64_C(777777) * MS)

struct stamped {
    int64_t at_ns;
    struct message message;
};

struct log {
    ARRAY(struct stamped) sent;
    struct wire_parser parser;
};

struct queueing_rig {
    struct rig *rig;
    struct port named;
    struct port *port; /* that one, or the synthesizer's */
    struct outbox outbox;
    struct log log; /* what has left, and then what is queued */
    size_t late_count;
};

static void free_log(void *thing)
{
    struct log *log = thing;

    ARRAY_FREE(&log->sent);
    wire_parser_free(&log->parser);
}

static void add_to_log(void *context, int64_t at_ns, const uint8_t *bytes, size_t size)
{
    struct log *log = context;
    struct wire_message message;

    for (const uint8_t *end = bytes + size; wire_parse(&log->parser, &bytes, end, &message);)
        EXPECT(ARRAY_PUSH(&log->sent, ((struct stamped){at_ns, wire_short_message(&message)})));
}

static int64_t now_ns(const struct port *port)
{
    return PORT_EPOCH_NS + ((const struct queueing_rig *)port->device)->rig->now_ns;
}

static size_t enqueue(struct port *port, int64_t at_ns, const uint8_t *bytes, size_t size)
{
    struct queueing_rig *wired = port->device;
    const int64_t last_ns = wired->log.sent.count > 0 ? ARRAY_LAST(&wired->log.sent)->at_ns : 0;
    const int64_t leaves_ns = MAX(at_ns, MAX(last_ns, now_ns(port)));

    wired->late_count += at_ns != PORT_AT_ONCE && leaves_ns > at_ns;
    add_to_log(&wired->log, leaves_ns, bytes, size);
    outbox_add(port->outbox, at_ns, bytes, size);
    return size;
}

static size_t take_back(struct port *port)
{
    struct log *log = &((struct queueing_rig *)port->device)->log;
    size_t count = 0;

    for (; log->sent.count > 0 && ARRAY_LAST(&log->sent)->at_ns > now_ns(port); count++)
        log->sent.count--;
    return count;
}

static void disconnect(void *thing)
{
    struct queueing_rig *wired = thing;

    playback_pause(&wired->rig->app);
    remote_connect(&wired->rig->app, NULL, NULL, (struct follow_options){0});
    wired->rig->app.sound.is_synth_open = false;
    wire_parser_free(&wired->port->parser);
    free_log(&wired->log);
}

static struct queueing_rig *open_queueing_as(const char *source, bool is_synth)
{
    static const struct port_driver driver = {
        .send = enqueue, .take_back = take_back, .now_ns = now_ns};
    struct queueing_rig *wired = test_memory(sizeof *wired);

    wired->rig = rig_open(scratch_song("song.mid", source));

    struct sound *sound = &wired->rig->app.sound;

    wired->port = is_synth ? &sound->synth : &wired->named;
    *wired->port = (struct port){.driver = &driver,
                                 .device = wired,
                                 .outbox = &wired->outbox,
                                 .descriptor = -1,
                                 .lead_ns = PORT_LEAD_NS};
    listener_init(&wired->port->listener);
    listener_init(&wired->outbox.before);
    sound->is_on = sound->is_synth_open = is_synth;
    remote_connect(&wired->rig->app, NULL, is_synth ? NULL : wired->port,
                   (struct follow_options){0});
    return until_test_ends(wired, disconnect);
}

static struct queueing_rig *open_queueing(const char *source)
{
    return open_queueing_as(source, false);
}

static void pass_ms(struct queueing_rig *wired, int64_t milliseconds)
{
    for (; milliseconds > 0; milliseconds -= 50)
        rig_pass_ms(wired->rig, MIN(milliseconds, 50));
}

static const char *hex_of_log(const struct log *log)
{
    struct text *hex = test_text();

    for (size_t i = 0; i < log->sent.count; i++) {
        text_add(hex, i > 0 ? " " : "");
        text_add_hex(hex, log->sent.items[i].message.bytes, log->sent.items[i].message.size);
    }
    return text_string(hex);
}

/* In milliseconds from the first clock: "-1:FA 0:F8 90 3C 50". */
static const char *timed_hex(const struct queueing_rig *wired)
{
    const struct stamped *sent = wired->log.sent.items;
    struct capture *capture = capture_open();

    for (size_t i = 0; i < wired->log.sent.count; i++)
        wire_send(&capture->sink, sent[i].at_ns - sent[1].at_ns, sent[i].message);
    return text_string(capture->timed);
}

static struct play_plan plan_of_play(const struct song *song)
{
    return (struct play_plan){.from = position_at_tick(&song->time, 0),
                              .to = song_end(song),
                              .includes_to = true,
                              .pace = {.rate = {1, 1}},
                              .sends_clock = true,
                              .sends_events = true};
}

static int64_t since_first_ns(const struct log *log, size_t index)
{
    return log->sent.items[index].at_ns - log->sent.items[0].at_ns;
}

static void expect_as_play(const struct queueing_rig *wired, struct play_plan plan,
                           int64_t tolerance_ns)
{
    const struct log *screen = &wired->log;
    struct log *play = until_test_ends(test_memory(sizeof *play), free_log);
    struct leader *leader = test_memory(sizeof *leader);

    EXPECT(leader_open(leader, app_song(&wired->rig->app), &plan,
                       (struct wire_sink){add_to_log, play}));
    leader_begin(leader, 0);
    while (leader->state != LEADER_DONE && !(plan.loops && play->sent.count >= screen->sent.count))
        leader_send_next(leader);
    leader_close(leader);
    ck_assert_uint_eq(wired->late_count, 0);
    ck_assert(strcmp(hex_of_log(screen), hex_of_log(play)) == 0);
    for (size_t i = 1; i < play->sent.count; i++)
        EXPECT_THAT(llabs(since_first_ns(screen, i) - since_first_ns(play, i)) <= tolerance_ns,
                    "message %zu", i);
}

static const char *random_source(struct random *random)
{
    return random_song_source(random,
                              (struct song_shape){.division = "480", .events_per_track = 20});
}

/* Returns how often it typed the keys. */
static int64_t play_to_the_end(struct queueing_rig *wired, struct random *random, const char *keys)
{
    int64_t count = 0;

    while (wired->rig->app.playback.is_playing) {
        const bool types = random_below(random, 4) == 0;

        rig_type(wired->rig, types ? keys : "");
        rig_pass_ms(wired->rig, (int64_t)random_below(random, 60));
        count += types;
    }
    return count;
}

TEST_SEEDS(space_sends_the_same_stamped_messages_as_play, 10)
{
    struct queueing_rig *wired = open_queueing(random_source(random));
    struct play_plan plan = plan_of_play(app_song(&wired->rig->app));

    plan.pace.rate = ratio_whole(4);
    plan.click = CLICK_WOOD_BLOCK;
    rig_type(wired->rig, "t++ ");
    play_to_the_end(wired, random, "");
    expect_as_play(wired, plan, 0);
}

TEST_SEEDS(the_synthesizer_gets_the_same_as_from_play_from_any_place, 10)
{
    struct queueing_rig *wired = open_queueing_as(random_source(random), true);
    const struct song *song = app_song(&wired->rig->app);
    const uint64_t tick = random_below(random, 2) * random_below(random, song->end_tick + 1);
    struct play_plan plan = plan_of_play(song);

    plan.from = position_at_tick(&song->time, tick);
    plan.pace.rate = ratio_whole(4);
    plan.click = CLICK_BUILT_IN;
    plan.sends_clock = false;
    rig_type(wired->rig, test_format(":tick=%llu\rt++ ", (unsigned long long)tick));
    play_to_the_end(wired, random, "");
    expect_as_play(wired, plan, 0);
}

/* Each new leader starts at a time that has been rounded up to a nanosecond. */
TEST_SEEDS(a_new_plan_loses_repeats_and_moves_nothing, 10)
{
    struct queueing_rig *wired = open_queueing(random_source(random));
    struct play_plan plan = plan_of_play(app_song(&wired->rig->app));

    plan.pace.rate = ratio_whole(4);
    rig_type(wired->rig, "++ ");
    expect_as_play(wired, plan, play_to_the_end(wired, random, ":loop off\r"));
}

/* A clock every 40 ms, with four ticks to a clock. */
#define SONG                                                                                       \
    "header 1 96; track; 0 tempo 960000; 0 program 1 5; 2 note 1 C4 80 24; 13 control 1 7 20;"     \
    "18 note 1 D4 80 4; track; 22 note 2 C2 80 4; 48 end"

TEST(a_loop_is_sent_as_play_sends_it)
{
    struct queueing_rig *wired = open_queueing(SONG);
    const struct song *song = app_song(&wired->rig->app);
    struct play_plan plan = plan_of_play(song);

    plan.to = position_at_tick(&song->time, 15);
    plan.includes_to = false;
    plan.loops = true;
    rig_type(wired->rig, ":loop start tick=15\r ");
    pass_ms(wired, 1000);
    ck_assert_uint_gt(count_parts(hex_of_log(&wired->log), "FC C0 00 B0 07 64 FA F8 C0 05"), 5);
    expect_as_play(wired, plan, 0);
}

TEST(it_sends_ahead_and_the_playhead_shows_what_has_left)
{
    struct queueing_rig *wired = open_queueing(SONG);

    rig_type(wired->rig, " ");
    ck_assert_str_eq(timed_hex(wired), "-1:FA 0:F8 C0 05 20:90 3C 50 40:F8 80:F8 120:F8");
    EXPECT_SHOWN(wired->rig, "tick 0 ");
    pass_ms(wired, 71 + 50);
    EXPECT_SHOWN(wired->rig, "tick 8 ");
}

TEST(a_pause_takes_back_what_has_not_left_and_a_step_goes_on_from_there)
{
    struct queueing_rig *wired = open_queueing(SONG);

    rig_type(wired->rig, " ");
    pass_ms(wired, 71 + 50);
    rig_type(wired->rig, " 2.");
    ck_assert_str_eq(timed_hex(wired),
                     "-1:FA 0:F8 C0 05 20:90 3C 50 40:F8 50:80 3C 00 FC FB F8 F8 B0 07 14");
}

TEST(a_jump_undoes_only_the_settings_that_have_left)
{
    struct queueing_rig *wired = open_queueing(SONG);

    rig_type(wired->rig, " ");
    pass_ms(wired, 71 + 50);
    rig_type(wired->rig, ":tick=24\r");
    EXPECT_CONTAINS(timed_hex(wired), "40:F8 50:80 3C 00 B0 07 14 FC F2 01 00 FB 121:F8");
}

static const struct {
    const char *keys;
    const char *sent;
} changes[] = {
    {"+", "40:F8 80:F8 100:F8 105:B0 07 14 120:F8"},
    {"4vm", "40:F8 80:F8 80 3C 00 120:F8 130:B0 07 14 160:F8 200:F8 220:80 3E 40 91 24 50"},
    {":break tick=13\r", "120:F8 130:80 3C 00 FC"},
    {":loop tick=5 tick=14\r", "130:B0 07 14 140:80 3C 00 FC B0 07 64 F2 00 00 FB F8 F8 170:F8"},
};

TEST_EACH(a_change_reaches_what_was_already_queued, changes)
{
    struct queueing_rig *wired = open_queueing(SONG);

    rig_type(wired->rig, " ");
    pass_ms(wired, 71 + 10);
    rig_type(wired->rig, row->keys);
    pass_ms(wired, 500);
    EXPECT_CONTAINS(timed_hex(wired), row->sent);
    ck_assert_uint_eq(wired->late_count, 0);
}

TEST(a_faulty_player_is_sent_as_play_sends_it)
{
    struct queueing_rig *wired = open_queueing(SONG);
    struct play_plan plan = plan_of_play(app_song(&wired->rig->app));

    plan.rendition = rendition_of(app_song(&wired->rig->app), "ignores-tempo");
    app_choose_player(&wired->rig->app, plan.rendition->player);
    rig_type(wired->rig, " ");
    pass_ms(wired, 500);
    EXPECT_CONTAINS(timed_hex(wired), "250:F8 FC");
    expect_as_play(wired, plan, 0);
}

TEST_SEEDS(pausing_a_faulty_player_loses_no_note_and_doubles_none, 6)
{
    struct queueing_rig *wired =
        open_queueing("header 0 480; track; 0 tempo 400000; 0 repeat 60 7 note 1 30..89 80 3");
    unsigned next_key = 30;

    app_choose_player(&wired->rig->app,
                      rendition_of(app_song(&wired->rig->app), "ignores-tempo")->player);
    rig_type(wired->rig, " ");
    pass_ms(wired, (int64_t)random_between(random, 100, 300));
    rig_type(wired->rig, random_one_in(random, 2) ? "  " : "+");
    pass_ms(wired, 1000);
    for (size_t i = 0; i < wired->log.sent.count; i++) {
        if (wired->log.sent.items[i].message.bytes[0] == STATUS_NOTE_ON)
            ck_assert_uint_eq(wired->log.sent.items[i].message.bytes[1], next_key++);
    }
    ck_assert_uint_eq(next_key, 90);
}

TEST(a_faulty_player_stops_at_a_breakpoint)
{
    struct queueing_rig *wired = open_queueing(SONG);

    app_choose_player(&wired->rig->app,
                      rendition_of(app_song(&wired->rig->app), "ignores-tempo")->player);
    rig_type(wired->rig, ":break key=D4\r ");
    pass_ms(wired, 500);
    EXPECT_CONTAINS(timed_hex(wired), "83:F8 93:80 3C 00 FC");
    EXPECT_SHOWN(wired->rig, "tick 18 ");
}

TEST(the_clock_stays_the_songs_own_while_the_other_file_is_heard)
{
    struct queueing_rig *wired = open_queueing(SONG);
    const char *other = scratch_song("b.mid", "header 0 500; track; 50 note 1 G4 70 20");
    struct failure failure;

    EXPECT(other_open(&wired->rig->app, other, &(struct evidence_options){0}, NULL, &failure));
    rig_type(wired->rig, "w ");
    pass_ms(wired, 600);
    EXPECT_CONTAINS(timed_hex(wired), "-1:FA 0:F8 40:F8 50:90 43 46 70:80 43 40 80:F8");
    EXPECT_CONTAINS(timed_hex(wired), "480:F8 FC");
}

static const char *const gestures[] = {
    " ", " ", " ", ".", ",", "l", "h", "e", "g", "+",
    "-", "t", "a", "m", "M", "L", "b", "c", "j", "r",
};

TEST_SEEDS(whatever_is_typed_a_pause_leaves_the_device_level_with_the_playhead, 12)
{
    struct queueing_rig *wired = open_queueing(random_source(random));
    struct app *app = &wired->rig->app;
    struct listener *follower = test_memory(sizeof *follower);
    struct device *device = test_memory(sizeof *device);
    struct device *expected = test_memory(sizeof *expected);
    struct cursor cursor;
    struct event event;

    for (int i = 0; i < 100; i++) {
        rig_type(wired->rig, gestures[random_below(random, COUNT_OF(gestures))]);
        pass_ms(wired, (int64_t)random_below(random, 250));
    }
    rig_type(wired->rig, app->playback.is_playing ? " ." : "  .");
    remote_silence(app);
    expect_nothing_held(hex_of_log(&wired->log));
    listener_init(follower);
    device_init(device);
    for (size_t i = 0; i < wired->log.sent.count; i++) {
        const struct message message = wired->log.sent.items[i].message;

        listener_receive(follower, message.bytes, message.size);
        if (message.bytes[0] == STATUS_SYSEX)
            device_init(device); /* a random song's only SysEx is a reset */
        else
            device_receive(device, message);
    }
    ck_assert_int_eq(follower->clock, ratio_ceiling(position_clock(app_playhead(app))));
    device_init(expected);
    EXPECT(cursor_open(&cursor, app_song(app)));
    while (cursor_next_before(&cursor, position_next_tick(app_playhead(app)), &event))
        device_play(expected, &event);
    cursor_close(&cursor);
    for (unsigned channel = 0; channel < MIDI_CHANNELS; channel++) {
        ck_assert_mem_eq(device->settings[channel].voice, expected->settings[channel].voice, 3);
        ck_assert_mem_eq(device->settings[channel].bend, expected->settings[channel].bend, 2);
    }
}

#ifdef HAVE_JACK

/* A tick of a recording is a sample. NULL if the machine was so busy that something came late. */
static const char *record_take(const char *command, bool is_screen)
{
    const char *take = scratch_path("take.mid");
    struct background *record =
        background(MIDISCOPE, "record", "--in", "jack:", "-o", take, "--force");

    await_port("midiscope:in");
    tmux("send-keys", test_format("clear; %s --out jack:midiscope:in; echo ended $?", command),
         "Enter");
    if (is_screen) {
        tmux_await("PAUSED");
        tmux("send-keys", "Space");
        tmux_await(" END ");
        tmux("send-keys", "q");
    }

    const bool was_late = strstr(tmux_await("ended 0"), "left late") != NULL;

    if (strstr(background_finish(record, SIGINT).err, "gap") || was_late)
        return NULL;
    return output_of("midicsv", take);
}

static const char *record_on_time(const char *command, bool is_screen)
{
    for (int tries_left = 10; tries_left > 0; tries_left--) {
        const char *take = record_take(command, is_screen);

        if (take)
            return take;
    }
    ck_abort_msg("%s was late ten times in a row", command);
}

TEST(on_a_real_server_space_lands_on_the_same_samples_as_play)
{
    const char *song =
        scratch_song("song.mid", "header 0 96; track; 0 tempo 333331; 0 repeat 30 7 note 1 60..71 "
                                 "80 5; 100 tempo 471117");

    start_server();
    tmux_start();

    const char *played = record_on_time(test_format(MIDISCOPE " play %s", song), false);

    ck_assert_uint_eq(count_parts(played, "Note_on_c"), 30);
    ck_assert_str_eq(record_on_time(test_format(MIDISCOPE " %s", song), true), played);
}

TEST(a_suspension_stops_a_follower_once_and_loses_no_clock)
{
    const char *song = scratch_song("song.mid", "header 0 96; track; 0 note 1 C4 80 768");

    start_server();
    tmux_start();
    for (int tries_left = 10; tries_left > 0; tries_left--) {
        struct background *meter = background(MIDISCOPE, "follow", "--in", "jack:");

        await_port("midiscope:in");
        tmux("send-keys", test_format("clear; " MIDISCOPE " %s --out jack:midiscope:in", song),
             "Enter");
        tmux_await("PAUSED");
        tmux("send-keys", "Space");
        AWAIT(strstr(file_contents(meter->out_path, NULL), "\nclock"));
        tmux("send-keys", "C-z");
        tmux_await("Stopped");
        tmux("send-keys", "fg", "Enter");
        tmux_await(" END ");
        tmux("send-keys", "q");
        tmux_await("ready>");

        const struct outcome heard = background_finish(meter, SIGINT);

        if (heard.err[0] != '\0')
            continue;
        ck_assert_uint_eq(count_parts(heard.out, "\ncontinue"), 1);
        EXPECT_CONTAINS(heard.out, "193 received");
        return;
    }
    ck_abort_msg("the server was late ten times in a row");
}

#endif
