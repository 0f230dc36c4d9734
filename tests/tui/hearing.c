/* A file stands in for the synthesizer, so that its bytes can be read. */
#include "support/scratch.h"
#include "support/wire.h"
#include "tui/rig.h"

/* A quarter takes a second. */
#define SONG                                                                                       \
    "header 1 96; track; 0 tempo 1000000; 0 signature 2/4; track; 0 name \"Tune\"; 0 program 1 5;" \
    "0 note 1 C4 80 48; 96 note 1 D4 80 48; 192 note 1 E4 80 190; track; 96 note 2 C2 80 48; 384 " \
    "end"

struct ear {
    struct rig *rig;
    size_t seen;
};

static struct ear *listen_to(const char *song)
{
    struct ear *ear = test_memory(sizeof *ear);

    ear->rig = rig_open(scratch_song("song.mid", song));
    scratch_file("sound", "", 0);
    sound_offer(&ear->rig->app, (struct port_request){scratch_path("sound"), .may_replace = true},
                true);
    return ear;
}

static const char *heard(struct ear *ear, const char *keys, int64_t milliseconds)
{
    rig_type(ear->rig, keys);
    rig_pass_ms(ear->rig, 0);
    for (; milliseconds > 0; milliseconds -= 10)
        rig_pass_ms(ear->rig, MIN(milliseconds, 10));

    const char *hex = hex_in_file(scratch_path("sound"));
    const char *news = hex + ear->seen;

    ear->seen = strlen(hex);
    return news + (*news == ' ');
}

#define EXPECT_HEARD(ear, keys, milliseconds, hex)                                                 \
    ck_assert_str_eq(heard(ear, keys, milliseconds), hex)

TEST(space_plays_each_event_at_its_time_and_a_pause_releases_it)
{
    struct ear *ear = listen_to(SONG);

    EXPECT_HEARD(ear, " ", 500, "C0 05 90 3C 50");
    EXPECT_HEARD(ear, "", 1, "80 3C 40");
    EXPECT_HEARD(ear, "", 500, "90 3E 50 91 24 50");
    EXPECT_HEARD(ear, " ", 0, "80 3E 00 81 24 00");
    ck_assert_int_eq(sound_deadline_ns(&ear->rig->app), INT64_MAX);
}

TEST(a_step_is_heard_in_its_own_time_and_dies_away)
{
    struct ear *ear = listen_to(SONG);

    EXPECT_HEARD(ear, ".", 700, "C0 05 90 3C 50");
    EXPECT_HEARD(ear, "", 200, "80 3C 00");
    EXPECT_HEARD(ear, "g]", 900, "C0 00 C0 05 90 3C 50 80 3C 40");
    EXPECT_HEARD(ear, "", 100, "90 3E 50 91 24 50");
    EXPECT_HEARD(ear, "l", 0, "80 3E 00 81 24 00 90 40 50");
    EXPECT_HEARD(ear, "", 2000, "80 40 00");
    ck_assert_int_eq(sound_deadline_ns(&ear->rig->app), INT64_MAX);
}

TEST(a_note_rings_on_through_steps_that_follow_each_other)
{
    struct ear *ear = listen_to(SONG);

    EXPECT_HEARD(ear, "......", 0, "C0 05 90 3C 50");
    EXPECT_HEARD(ear, ".......", 0, "80 3C 40");
}

TEST(playing_from_the_middle_has_the_right_instruments)
{
    EXPECT_HEARD(listen_to(SONG), ":bar=2\r ", 60, "C0 05 90 40 50");
}

TEST(the_metronome_accents_the_bar)
{
    struct ear *ear = listen_to("header 0 96; track; 0 tempo 100000; 0 signature 3/4; 960 end");

    EXPECT_HEARD(ear, "t ", 450, "FD F9 F9 FD F9");
    EXPECT_SHOWN(ear->rig, " click ");
    EXPECT_HEARD(ear, "t", 300, "");
}

TEST(tracks_can_be_muted_or_heard_alone)
{
    struct ear *ear = listen_to(SONG);

    EXPECT_HEARD(ear, "4vj ", 10, "C0 05 90 3C 50");
    EXPECT_HEARD(ear, "m", 0, "80 3C 00");
    EXPECT_SHOWN(ear->rig, "Track 2 (Tune) is muted");
    EXPECT_SHOWN(ear->rig, "mute 2");
    EXPECT_HEARD(ear, "", 1000, "80 3C 40 91 24 50");
    EXPECT_HEARD(ear, "M", 1000, "81 24 00 80 3E 40 81 24 40 90 40 50");
    EXPECT_SHOWN(ear->rig, "S 2 Tune");
}

TEST(the_sound_can_be_turned_off_and_on)
{
    struct ear *ear = listen_to(SONG);

    heard(ear, " ", 10);
    EXPECT_HEARD(ear, "a", 1500, "80 3C 00");
    EXPECT_SHOWN(ear->rig, " silent ");
    EXPECT_CONTAINS(heard(ear, "a", 600), "90 40 50");
}

TEST(a_missing_device_is_said_once)
{
    struct rig *rig = rig_open(DEMO);

    sound_offer(&rig->app, (struct port_request){SYNTH_PORT_NAME}, true);
    EXPECT_NOT_SHOWN(rig, "No sound");
    rig_type(rig, " ");
    EXPECT_SHOWN(rig, "No sound: ");
    rig_pass_ms(rig, 625);
    rig_type(rig, " . ");
    EXPECT_NOT_SHOWN(rig, "No sound");
    EXPECT_SHOWN(rig, "clock 27 ");
}

TEST(a_breakpoint_stops_before_its_event_is_heard)
{
    struct ear *ear = listen_to(SONG);

    EXPECT_HEARD(ear, ":break key=D4\r ", 1500, "C0 05 90 3C 50 80 3C 40");
    EXPECT_HEARD(ear, " ", 60, "90 3E 50 91 24 50");
}

TEST(a_loop_keeps_its_pulse)
{
    struct ear *ear = listen_to(SONG);

    heard(ear, ":loop start tick=49\r ", 1);
    ck_assert_uint_eq(count_parts(heard(ear, "", 5100), "90 3C 50"), 9);
    EXPECT_CONTAINS(heard(ear, "", 5), "90 3C 50");
}

TEST(a_chosen_player_is_heard_at_its_own_times)
{
    struct ear *ear = listen_to(SONG);

    heard(ear, "6v", 0);
    EXPECT_HEARD(ear, "/ignores-tempo\r\r ", 501, "C0 05 90 3C 50 80 3C 40 90 3E 50 91 24 50");
    EXPECT_SHOWN(ear->rig, "as ignores-tempo");
    EXPECT_SHOWN(ear->rig, "tick 100 ");
    heard(ear, "w", 500);
    EXPECT_SHOWN(ear->rig, "tick 148 ");
}

TEST(a_repair_is_heard_at_once)
{
    struct ear *ear = listen_to(SONG);

    heard(ear, " ", 500);
    EXPECT_CONTAINS(heard(ear, ":fix --tempo start@600\r", 110), "90 3E 50");
}

static const struct {
    const char *name;
    const char *text;
    const char *note;
} others[] = {
    {"b.mid", "header 0 96; track; 48 note 1 G4 70 96", "90 43 46"},
    {"b.csv", "time,key\n0.25,60\n1.25,62\n1.25,36\n2.25,64\n", "90 3C 5A"},
    {"b.txt", "0.25\n1.25\n2.25\n", "99 25 5A"},
};

TEST_EACH(one_key_switches_to_the_other_file, others)
{
    struct ear *ear = listen_to(SONG);
    const char *path = strstr(row->name, ".mid")
                           ? scratch_song(row->name, row->text)
                           : scratch_file(row->name, row->text, strlen(row->text));
    struct failure failure;

    ck_assert_msg(other_open(&ear->rig->app, path, &(struct evidence_options){0}, NULL, &failure),
                  "%s", failure.message);
    EXPECT_HEARD(ear, "w ", 241, "");
    EXPECT_HEARD(ear, "", 10, row->note);
    EXPECT_SHOWN(ear->rig, "hear B");
    EXPECT_CONTAINS(heard(ear, "w", 800), "90 3E 50");
}

TEST(the_click_goes_astray_in_the_waltz_and_locks_after_x)
{
    struct ear *ear = listen_to(file_contents("fixtures/waltz.smf.txt", NULL));

    /* The second bass note falls on the fourth beat. */
    heard(ear, "t ", 1190);
    EXPECT_CONTAINS(heard(ear, "", 20), "F9");
    heard(ear, "xg", 1190);
    EXPECT_CONTAINS(heard(ear, "", 20), "FD");
}

static const char *const gestures[] = {
    " ",
    " ",
    ".",
    ",",
    "]",
    "[",
    "e",
    "g",
    "G",
    "j",
    "v",
    "\t",
    "\r",
    "+",
    "-",
    "t",
    "a",
    "w",
    "m",
    "M",
    "L",
    "b",
    "c",
    "C",
    "x",
    "u",
    "\022",
    "r",
    "\033",
    ":break type=note\r",
    ":break finding\r",
    ":delete\r",
    ":loop tick=5 tick=9\r",
    ":saw end@3\r",
    ":saw\r",
    "6vj\r",
    ":fix --format 0\r",
    ":fix --division 7\r",
    ":fix --bake-tempo --pad\r",
    "fkey=60\r",
    "f\r",
};

TEST_SEEDS(no_run_of_keys_leaves_a_note_down, 12)
{
    struct ear *ear = listen_to(SONG);
    struct failure failure;

    ck_assert(
        other_open(&ear->rig->app, WORKED_EXAMPLE, &(struct evidence_options){0}, NULL, &failure));
    for (int i = 0; i < 200; i++) {
        rig_type(ear->rig, gestures[random_below(random, COUNT_OF(gestures))]);
        rig_pass_ms(ear->rig, (int64_t)random_below(random, 400));
    }
    heard(ear, ear->rig->app.playback.is_playing ? " " : "", 0);
    rig_pass_ms(ear->rig, 10000);
    rig_pass_ms(ear->rig, 10000);
    expect_nothing_held(hex_in_file(scratch_path("sound")));
    ck_assert_int_eq(sound_deadline_ns(&ear->rig->app), INT64_MAX);
}
