#include <sys/wait.h>
#include <unistd.h>

#include "support/commands.h"
#include "support/jack_server.h"
#include "support/wire.h"

TEST(what_is_missing_is_said_in_one_line)
{
    name_private_server();
    unsetenv("JACK_NO_START_SERVER");

    const struct outcome outcome = run("follow", "--in", "jack:");

    ck_assert_int_eq(outcome.status, 2);
    ck_assert_uint_eq(count_lines(outcome.err), 1);
#ifdef HAVE_JACK
    EXPECT_CONTAINS(outcome.err, "jack: no JACK server named 'midiscope-test-");
#else
    EXPECT_CONTAINS(outcome.err, "this build has no jack ports; install libjack-jackd2-dev");
#endif
    ck_assert_int_eq(run("ports", "--json").status, 0);
}

#ifdef HAVE_JACK

/* Other programs list a port before they are active, and it cannot be connected until then. */
static void await_active_input(const char *name)
{
    const char *silence = scratch_song("silence.mid", "header 0 96; track");

    AWAIT(run("play", silence, "--no-clock", "--out", name).status == 0);
}

static void await_output(const struct background *program, const char *part, size_t count)
{
    AWAIT(count_parts(file_contents(program->out_path, NULL), part) >= count);
}

TEST(jack_mclk_dump_reads_our_song_position_and_clock)
{
    start_server();

    struct background *dump = background("stdbuf", "-oL", "jack_mclk_dump", "-n");

    await_active_input("jack:jack_mclk_dump:mclk_in");
    EXPECT_FIELDS(line_of(run("ports", "--json").out, 0),
                  "port=jack:jack_mclk_dump:mclk_in kind=jack in=false out=true");
    EXPECT_CONTAINS(run("play", WORKED_EXAMPLE, "--out", "jack:jack_mclk_dump:mclk").err,
                    "did you mean 'jack:jack_mclk_dump:mclk_in'?");
    EXPECT_CONTAINS(run("follow", "--in", "jack:jack_mclk_dump:mclk_in").err, "one for --out");
    EXPECT_CONTAINS(run("play", WORKED_EXAMPLE, "--out", "jack:system:playback_1").err,
                    "no such MIDI port");
    ck_assert_int_eq(run("play", WORKED_EXAMPLE, "--out", "jack:jack_mclk_dump:mclk_in", "--from",
                         "spp=32", "--to", "spp=40")
                         .status,
                     0);
    await_output(dump, "(0xfc) stop", 1);

    const char *heard = background_finish(dump, SIGINT).out;

    EXPECT_CONTAINS(heard, "POS (0x0020)");
    EXPECT_CONTAINS(heard, "(0xfb) continue");
    EXPECT_CONTAINS(heard, "150.00[BPM]  dt:  800[sm]");
    ck_assert_uint_eq(count_parts(heard, "CLK"), 48);
}

TEST(we_follow_jack_midi_clock)
{
    start_server();

    struct background *follow = background(MIDISCOPE, "follow", WORKED_EXAMPLE, "--in",
                                           "jack:", "--out", "jack:", "--json");

    await_port("midiscope:out");

    struct background *leader = background("jack_midi_clock", "-b", "125", "-B", "midiscope:in");

    AWAIT(strstr(run_command(&(struct launch){0}, COMMAND("jack_lsp", "-c", "midiscope:in")).out,
                 "mclk_out"));
    run_command(&(struct launch){.input_path = scratch_file("orders", "play\n", 5)},
                COMMAND("jack_transport"));
    await_output(follow, "\"raw_qpm\":125.000000,\"smooth_qpm\":125.000000", 30);
    background_finish(leader, SIGINT);

    const struct outcome outcome = background_finish(follow, SIGINT);

    ck_assert_int_eq(outcome.status, 0);
    EXPECT_FIELDS(line_of(outcome.out, 0), "message=start running=true");
    EXPECT_FIELDS(line_of(outcome.out, 24), "message=clock clock=24 tick=96 qpm=100");
}

/* Times here are counted in samples, which a busy machine delays and does not change. Only a
 * message that the player itself hands over late can move. It says so, and is then asked again. */
static struct outcome record_on_time(const char *take, const char *song, const char *player)
{
    start_server();
    for (int tries_left = 10; tries_left > 0; tries_left--) {
        struct background *record =
            background(MIDISCOPE, "record", "--in", "jack:", "-o", take, "--force");

        await_port("midiscope:in");

        const struct outcome played =
            player ? run("play", song, "--out", "jack:midiscope:in", "--player", player)
                   : run("play", song, "--out", "jack:midiscope:in");
        const struct outcome recorded = background_finish(record, SIGINT);

        ck_assert(played.status == 0 && recorded.status == 0);
        if (!strstr(played.err, "left late") && !strstr(recorded.err, "gap"))
            return recorded;
    }
    ck_abort_msg("the player was late ten times in a row");
}

TEST(what_is_played_is_recorded_to_the_sample)
{
    const char *song = scratch_song("song.mid", "header 0 96; track; 0 sysex 7D 01*3000 F7;"
                                                "0 note 1 C4 80 7; 7 tempo 600000; 9 on 1 D4 80");
    const char *take = scratch_path("take.mid");

    EXPECT_CONTAINS(record_on_time(take, song, NULL).err, "recorded 5 events, 2 notes");

    const char *notes = output_of("notes", take, "--json");

    EXPECT_CONTAINS(output_of("midicsv", take), "System_exclusive, 3002, 125, 1, 1");
    EXPECT_FIELDS(line_of(notes, 0), "tick=0 end_tick=1750");
    EXPECT_FIELDS(line_of(notes, 1), "tick=2350 end_tick=2350");
}

TEST(a_faulty_player_is_played_recorded_and_named)
{
    const char *song =
        scratch_song("song.mid", "header 1 96; track; 0 tempo 120000; 400 tempo 200000;"
                                 "track; 0 repeat 12 96 note 1 60..71 80 48; 700 tempo 90000");
    const char *take = scratch_path("take.mid");

    record_on_time(take, song, "first-track-tempo");

    const char *verdict = run("diff", song, take, "--json").out;

    EXPECT_FIELDS(verdict,
                  "same=false matched=12 kind=tempo-change explained_by.0=first-track-tempo");
    ck_assert_ptr_null(json_field(verdict, "explained_by.1"));
}

TEST(a_change_of_buffer_size_moves_no_time)
{
    const char *song = scratch_song("song.mid", "header 0 96; track; 0 tempo 480000; 192 end");

    start_server();
    for (int tries_left = 10; tries_left > 0; tries_left--) {
        struct background *meter = background(MIDISCOPE, "follow", "--in", "jack:");

        await_port("midiscope:in");

        struct background *play = background(MIDISCOPE, "play", song, "--out", "jack:midiscope:in");

        await_output(meter, "\nclock", 10);
        run_command(&(struct launch){0}, COMMAND("jack_bufsize", tries_left % 2 ? "1024" : "512"));

        const struct outcome played = background_finish(play, 0);
        const struct outcome heard = background_finish(meter, SIGINT);

        if (played.err[0] != '\0' || heard.err[0] != '\0')
            continue;
        EXPECT_CONTAINS(heard.out, "49 received, 0 lost");
        EXPECT_CONTAINS(heard.out, "125.000 qpm on average");
        EXPECT_CONTAINS(heard.out, "0.000 ms at worst");
        return;
    }
    ck_abort_msg("the server or the player was late ten times in a row");
}

static bool has_stopped(const struct background *program)
{
    int status = 0;

    return waitpid(program->id, &status, WUNTRACED) == program->id && WIFSTOPPED(status);
}

TEST(a_suspension_loses_no_clock)
{
    const char *song = scratch_song("song.mid", "header 0 96; track; 0 note 1 C4 80 288");

    start_server();
    for (int tries_left = 10; tries_left > 0; tries_left--) {
        struct background *meter = background(MIDISCOPE, "follow", "--in", "jack:");

        await_port("midiscope:in");

        struct background *play = background(MIDISCOPE, "play", song, "--out", "jack:midiscope:in");

        await_output(meter, "\nclock", 3);
        kill(play->id, SIGTSTP);
        EXPECT(has_stopped(play));
        kill(play->id, SIGCONT);
        ck_assert_int_eq(background_finish(play, 0).status, 0);

        const struct outcome heard = background_finish(meter, SIGINT);

        if (heard.err[0] != '\0')
            continue;
        EXPECT_CONTAINS(heard.out, "\ncontinue");
        EXPECT_CONTAINS(heard.out, "73 received");
        return;
    }
    ck_abort_msg("the server was late ten times in a row");
}

TEST(a_port_or_a_server_that_goes_away_is_told)
{
    struct background *server = start_server();
    struct background *meter = background(MIDISCOPE, "follow", "--in", "jack:");

    await_port("midiscope:in");

    struct background *play =
        background(MIDISCOPE, "play", WORKED_EXAMPLE, "--loop", "--out", "jack:midiscope:in");

    await_output(meter, "\nclock", 3);
    background_finish(meter, SIGINT);

    struct outcome outcome = background_finish(play, 0);

    ck_assert_int_eq(outcome.status, 2);
    EXPECT_CONTAINS(outcome.err, "jack:midiscope:in: the port has gone away");
    meter = background(MIDISCOPE, "follow", "--in", "jack:");
    await_output(meter, "message", 1);
    background_finish(server, SIGTERM);
    outcome = background_finish(meter, 0);
    ck_assert_int_eq(outcome.status, 2);
    EXPECT_CONTAINS(outcome.err, "the JACK server has gone away");
    EXPECT_CONTAINS(outcome.out, "0 received");
}

#endif
