#include <sys/wait.h>
#include <unistd.h>

#include "support/commands.h"
#include "support/wire.h"

#define FAST "--speed", "100000", "--out", "-"
#define DRONE "header 0 96; track; 0 control 2 64 127; 0 note 1 C4 80 9999999"

static const char *sent(struct outcome outcome)
{
    ck_assert_int_eq(outcome.status, 0);
    return hex_of(outcome.out, outcome.out_size);
}

TEST(a_whole_song_has_a_clock_for_each_step)
{
    const char *hex = sent(run("play", WORKED_EXAMPLE, FAST));

    EXPECT(strncmp(hex, "FA F8 ", 6) == 0);
    ck_assert_str_eq(hex + strlen(hex) - 2, "FC");
    ck_assert_uint_eq(count_parts(hex, "F8"),
                      count_lines(output_of("step", WORKED_EXAMPLE, "--json")));
    expect_nothing_held(hex);
}

TEST(from_is_rounded_down_to_a_sixteenth_and_says_so)
{
    const struct outcome outcome =
        run("play", WORKED_EXAMPLE, FAST, "--from", "tick=386", "--to", "clock=98", "--clock-only");

    ck_assert_str_eq(sent(outcome), "F2 10 00 FB F8 F8 FC");
    EXPECT_CONTAINS(outcome.err, "rounding down to Song Position 16 (bar 2:1:0)");
}

TEST(it_says_when_followers_cannot_be_moved)
{
    const char *song = scratch_song("long.mid", "header 0 4; track; 16384 end");
    const struct outcome outcome = run("play", song, FAST, "--from", "end");

    ck_assert_str_eq(sent(outcome), "FB F8 FC");
    EXPECT_CONTAINS(outcome.err, "past 16383, so followers cannot be moved there");
}

TEST(time_code_alone_is_read_back_by_the_meter)
{
    const char *path = scratch_path("bytes");

    output_of("play", WORKED_EXAMPLE, "--out", path, "--tempo", "99999", "--no-clock", "--mtc",
              "--fps", "25", "--from", "time=2", "--to", "time=2.2");

    const char *rows = run("follow", "--in", path, "--json").out;

    ck_assert_uint_eq(count_lines(rows), 3);
    EXPECT_FIELDS(line_of(rows, 0), "message=timecode timecode=00:00:02:00");
    EXPECT_FIELDS(line_of(rows, 2), "timecode=00:00:02:02");
}

static const struct {
    const char *words[5];
    const char *complaint;
} misuses[] = {
    {{"--speed", "0"}, "--speed takes a number above 0"},
    {{"--clock-rate", "2x"}, "not '2x'"},
    {{"--tempo", "90", "--clock-rate", "2"}, "--tempo"},
    {{"--no-clock", "--clock-only"}, "--no-clock"},
    {{"--from", "bar=99"}, "lies past the end"},
    {{"--loop", "--to", "tick=0"}, "nothing to repeat"},
    {{"--out", "fixtures"}, "is a directory"},
};

TEST_EACH(a_misuse_sends_nothing, misuses)
{
    const char *const *words = row->words;
    const struct outcome outcome =
        run("play", WORKED_EXAMPLE, "--out", "-", words[0], words[1], words[2], words[3]);

    EXPECT(outcome.status == 2 && outcome.out_size == 0);
    EXPECT_CONTAINS(outcome.err, row->complaint);
}

TEST(no_file_is_written_over_unasked_and_the_song_never)
{
    const char *song = scratch_song("song.mid", "header 0 96; track");
    const char *old = scratch_bytes("old", "01 02 03 04 05");

    EXPECT_CONTAINS(run("play", song, "--out", old).err, "--force");
    ck_assert_str_eq(hex_in_file(old), "01 02 03 04 05");
    EXPECT_CONTAINS(run("play", song, "--out", song, "--force").err, "never written over");
    EXPECT_CONTAINS(run("follow", song, "--in", old, "--out", old, "--force").err, "never written");
    output_of("play", song, "--out", old, "--force");
    ck_assert_str_eq(hex_in_file(old), "FA F8 FC");
}

static struct background *start_drone(void)
{
    struct background *play = background(MIDISCOPE, "play", scratch_song("drone.mid", DRONE),
                                         "--clock-rate", "5", "--out", "-");

    AWAIT(strstr(hex_in_file(play->out_path), "90 3C 50"));
    return play;
}

static const int endings[] = {SIGINT, SIGTERM, SIGHUP, SIGUSR1, SIGUSR2, SIGALRM, SIGPWR};

TEST_EACH(a_signal_leaves_nothing_down, endings)
{
    signal(SIGHUP, SIG_DFL);

    const struct outcome outcome = background_finish(start_drone(), *row);

    ck_assert_int_eq(outcome.status, 128 + *row);
    EXPECT_CONTAINS(hex_of(outcome.out, outcome.out_size), "80 3C 00 B1 40 00 FC");
}

TEST(suspended_it_is_silent_and_then_continues)
{
    struct background *play = start_drone();
    int status = 0;

    kill(play->id, SIGTSTP);
    EXPECT(waitpid(play->id, &status, WUNTRACED) == play->id && WIFSTOPPED(status));
    expect_nothing_held(hex_in_file(play->out_path));
    kill(play->id, SIGCONT);
    AWAIT(strstr(hex_in_file(play->out_path), "FC B1 40 7F FB F8"));
}

TEST(a_reader_that_has_gone_is_told)
{
    const struct outcome outcome =
        run_command(&(struct launch){.output_is_closed_pipe = true},
                    COMMAND(MIDISCOPE, "play", WORKED_EXAMPLE, "--out", "-"));

    ck_assert_int_eq(outcome.status, 2);
    EXPECT_CONTAINS(outcome.err, "its reader has gone away");
}

TEST(waiting_for_a_fifo_is_said_and_can_be_given_up)
{
    struct background *play =
        background(MIDISCOPE, "play", WORKED_EXAMPLE, "--out", scratch_fifo("fifo"));

    AWAIT(strstr(file_contents(play->err_path, NULL), "waiting for a program to read"));
    ck_assert_int_eq(background_finish(play, SIGINT).status, 128 + SIGINT);
}

TEST(a_faulty_player_needs_the_tempo_map)
{
    const struct outcome outcome =
        run("play", WORKED_EXAMPLE, "--out", "-", "--player", "no-anchor", "--tempo", "90");

    ck_assert_int_eq(outcome.status, 2);
    ck_assert_uint_eq(outcome.out_size, 0);
    EXPECT_CONTAINS(
        run("play", WORKED_EXAMPLE, "--out", "-", "--speed", "999", "--player", "last-signature")
            .err,
        "only miscounts bars");
}

TEST(a_sysex_in_packets_is_never_left_open_or_begun_in_the_middle)
{
    const char *song =
        scratch_song("song.mid", "header 0 96; track; 0 hex F0 02 43 12; 8 hex F7 02 05 F7");

    ck_assert_str_eq(sent(run("play", song, FAST, "--no-clock")), "F0 43 12 05 F7");
    ck_assert_str_eq(sent(run("play", song, FAST, "--no-clock", "--to", "tick=4")), "F0 43 12 F7");
    ck_assert_str_eq(sent(run("play", song, FAST, "--no-clock", "--from", "tick=4")), "");
}

TEST(a_new_file_named_like_a_port_is_warned_of)
{
    const char *program = until_test_ends(realpath(MIDISCOPE, NULL), free);
    const char *song = scratch_song("song.mid", "header 0 96; track; 0 end");

    ck_assert_int_eq(chdir(scratch_path(".")), 0);
    EXPECT_CONTAINS(
        run_command(&(struct launch){0}, COMMAND(program, "play", song, "--out", "piano:in")).err,
        "begins with jack:, alsa: or synth:");
}

TEST(it_says_when_it_merges_ports)
{
    const struct outcome outcome = run("play", "fixtures/findings/several-ports.mid", "--speed",
                                       "64", "--out", scratch_path("wire"));

    EXPECT_CONTAINS(outcome.err, "the song uses 2 ports, and all go to this one, so tracks");
}

TEST(a_port_gets_the_click_as_wood_blocks)
{
    const char *song = scratch_song("song.mid", "header 0 96; track; 0 signature 2/4; 288 end");

    ck_assert_str_eq(sent(run("play", song, FAST, "--no-clock", "--click")),
                     "99 4C 7F 89 4C 00 99 4D 5A 89 4D 00 99 4C 7F 89 4C 00");
}
