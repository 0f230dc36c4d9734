#include "transport/stepper.h"
#include "support/device.h"
#include "support/numbers.h"
#include "support/random_song.h"
#include "support/reference.h"
#include "support/songs.h"

/* A stepper wired to a device, which also checks that events are played in order. */
struct rig {
    struct stepper stepper;
    struct device device;
    struct event_list events;
    size_t played_count;
    bool checks_order;
};

static void hear_event(void *context, const struct event *event)
{
    struct rig *rig = context;

    EXPECT(!rig->checks_order || (rig->played_count < rig->events.count &&
                                  same_event(event, &rig->events.items[rig->played_count])));
    rig->played_count++;
    device_play(&rig->device, event);
}

static void hear_message(void *context, struct message message)
{
    EXPECT(message.bytes[0] / 16 != 0x9 &&
           (message.bytes[0] / 16 != 0xB || message.bytes[1] < 120));
    device_receive(&((struct rig *)context)->device, message);
}

static void close_rig(void *rig)
{
    stepper_close(&((struct rig *)rig)->stepper);
}

static struct rig *rig_for(const struct song *song)
{
    struct rig *rig = test_memory(sizeof *rig);

    rig->events = reference_events(song);
    device_init(&rig->device);
    ck_assert(stepper_open(&rig->stepper, song,
                           (struct stepper_listener){hear_event, hear_message, rig}));
    return until_test_ends(rig, close_rig);
}

static struct rig *random_rig(struct random *random)
{
    return rig_for(song_from(random_song_source(random, (struct song_shape){0})));
}

static void receive(struct rig *rig, uint8_t status)
{
    stepper_receive(&rig->stepper, message_of(status, 0, 0));
}

TEST(worked_the_first_clock_plays_ticks_0_to_4)
{
    struct rig *rig = rig_for(song_from("header 0 100; track; 0 repeat 10 1 on 1 60 80"));

    ck_assert(stepper_step(&rig->stepper, STEP_CLOCK, 1));
    ck_assert_uint_eq(rig->played_count, 5);
    EXPECT_RATIO(rig->stepper.position.tick, ratio_of(25, 6));
}

static const struct {
    const char *from;
    enum step_unit unit;
    uint64_t count;
    int ahead_tick;
    int behind_tick;
} steps[] = {
    {"tick=400", STEP_CLOCK, 1, 404, 396},   {"tick=401", STEP_CLOCK, 1, 404, 400},
    {"tick=400", STEP_CLOCK, 24, 496, 304},  {"tick=400", STEP_SPP, 1, 408, 384},
    {"tick=768", STEP_BEAT, 1, 816, 672},    {"tick=768", STEP_BAR, 1, 1056, 384},
    {"tick=400", STEP_BAR, 99, 1344, 0},     {"tick=400", STEP_EVENT, 1, 480, 384},
    {"tick=390", STEP_EVENT, 1, 480, 384},   {"tick=400", STEP_CHANGE, 1, 768, 0},
    {"tick=800", STEP_CHANGE, 1, 1152, 768}, {"end", STEP_CLOCK, 5, 1156, 1132},
};

TEST_EACH(a_step_goes_to_the_next_line_of_its_unit, steps)
{
    const struct song *song = song_fixture("worked-example");
    const struct position from = song_position(song, row->from);
    struct stepper *stepper = &rig_for(song)->stepper;

    stepper_jump(stepper, &from);
    EXPECT_RATIO(stepper_ahead(stepper, row->unit, row->count).tick, ratio_whole(row->ahead_tick));
    EXPECT_RATIO(stepper_behind(stepper, row->unit, row->count).tick,
                 ratio_whole(row->behind_tick));
}

TEST_SEEDS(stepping_by_any_unit_plays_each_event_once, 20)
{
    const struct song *song = song_from(random_song_source(random, (struct song_shape){0}));

    /* The last round mixes the units and counts. */
    for (enum step_unit unit = 0; unit <= STEP_UNIT_COUNT; unit++) {
        const bool is_mixed = unit == STEP_UNIT_COUNT;
        struct rig *rig = rig_for(song);

        rig->checks_order = true;
        while (rig->played_count < rig->events.count) {
            const struct position before = rig->stepper.position;
            const enum step_unit chosen = is_mixed ? random_below(random, STEP_UNIT_COUNT) : unit;

            EXPECT(
                stepper_step(&rig->stepper, chosen, is_mixed ? random_between(random, 1, 3) : 1));
            EXPECT(position_compare(&before, &rig->stepper.position) < 0);
            EXPECT(rig->played_count ==
                   count_events_before(rig->events, position_next_tick(&rig->stepper.position)));
        }
        ck_assert(!stepper_step(&rig->stepper, STEP_CLOCK, 1));
    }
}

static void expect_state_of_playing_there(const struct rig *rig)
{
    const size_t count =
        count_events_before(rig->events, position_next_tick(&rig->stepper.position));
    struct device expected;

    device_init(&expected);
    for (size_t i = 0; i < count; i++)
        device_play(&expected, &rig->events.items[i]);
    expect_same_settings(&rig->device, &expected);
    EXPECT(rig->stepper.cursor.index == count);
}

TEST_SEEDS(a_jump_leaves_a_device_silent_and_as_playing_there_would, 30)
{
    struct rig *rig = random_rig(random);
    const struct song *song = rig->stepper.song;

    for (int i = 0; i < 40; i++) {
        const struct position target =
            position_at_tick(&song->time, random_below(random, song->end_tick + 9));

        stepper_jump(&rig->stepper, &target);
        EXPECT(device_is_silent(&rig->device));
        expect_state_of_playing_there(rig);
        stepper_step(&rig->stepper, STEP_EVENT, random_between(random, 1, 30));
        expect_state_of_playing_there(rig);
        if (random_one_in(random, 3))
            receive(rig, STATUS_STOP);
    }
}

TEST_SEEDS(back_undoes_forward, 20)
{
    struct rig *rig = random_rig(random);
    struct stepper *stepper = &rig->stepper;

    EXPECT_RATIO(stepper_behind(stepper, STEP_CLOCK, 1).tick, ratio_whole(0));
    for (enum step_unit unit = 0; unit < STEP_UNIT_COUNT; unit++) {
        receive(rig, STATUS_START);
        while (stepper_step(stepper, unit, 20) && !stepper_is_finished(stepper)) {
            const struct position before = stepper->position;
            const unsigned count = random_between(random, 1, 3);

            stepper_step(stepper, unit, count);
            if (stepper_is_finished(stepper))
                break;

            const struct position back = stepper_behind(stepper, unit, count);

            stepper_jump(stepper, &back);
            EXPECT_RATIO(stepper->position.tick, before.tick);
            EXPECT(device_is_silent(&rig->device));
            expect_state_of_playing_there(rig);
        }
    }
}

TEST(clocks_move_it_only_while_it_runs)
{
    struct rig *rig = rig_for(song_fixture("worked-example"));
    const struct position *position = &rig->stepper.position;

    receive(rig, STATUS_CLOCK);
    receive(rig, STATUS_START);
    ck_assert_uint_eq(rig->played_count, 0);
    for (int clock = 1; clock <= 12; clock++) {
        receive(rig, STATUS_CLOCK);
        ck_assert_uint_eq(rig->played_count, 3);
        ck_assert_int_eq(position_spp(position), clock / 6);
    }
    receive(rig, STATUS_STOP);
    receive(rig, STATUS_CLOCK);
    ck_assert(device_is_silent(&rig->device));
    EXPECT_RATIO(position_clock(position), ratio_whole(12));
    receive(rig, STATUS_CONTINUE);
    receive(rig, STATUS_CLOCK);
    EXPECT_RATIO(position_clock(position), ratio_whole(13));
}

TEST(song_position_locates_stops_and_plays_nothing)
{
    struct rig *rig = rig_for(song_fixture("demo"));

    receive(rig, STATUS_START);
    stepper_receive(&rig->stepper, (struct message){{0xF2, 0x48, 0x01}, 3});
    receive(rig, STATUS_CLOCK);
    EXPECT_RATIO(position_clock(&rig->stepper.position), ratio_whole(6 * 200));
    ck_assert_uint_eq(rig->played_count, 0);
    expect_state_of_playing_there(rig);
}

TEST(stopping_lifts_the_pedal_and_playing_on_presses_it_again)
{
    struct rig *rig = rig_for(song_from("header 0 96; track; 0 control 1 64 100; 96 end"));
    const uint8_t *sustain = &rig->device.settings[0].controllers[64];

    stepper_step(&rig->stepper, STEP_CLOCK, 1);
    receive(rig, STATUS_STOP);
    ck_assert_uint_eq(*sustain, 0);
    stepper_step(&rig->stepper, STEP_CLOCK, 1);
    ck_assert_uint_eq(*sustain, 100);
}

TEST(a_pause_waits_for_the_end_of_a_tick_and_loses_or_repeats_no_event)
{
    const struct song *song = crowded_song();
    struct rig *rig = test_memory(sizeof *rig);
    const struct position target = position_at_tick(&song->time, 21);
    int pauses = 0;

    rig->events = reference_events(song);
    rig->checks_order = true;
    ck_assert(stepper_open(&rig->stepper, song, (struct stepper_listener){hear_event, NULL, rig}));
    for (; !stepper_play_towards(&rig->stepper, &target, 1000); pauses++)
        stepper_ahead(&rig->stepper, STEP_EVENT, 2);
    ck_assert_uint_eq(rig->played_count, count_events_before(rig->events, 21));
    ck_assert_int_eq(pauses, 2);
    stepper_close(&rig->stepper);
}
