#include <fcntl.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "support/commands.h"
#include "support/wire.h"

TEST(what_is_played_down_a_fifo_is_recorded_until_it_ends)
{
    const char *fifo = scratch_fifo("fifo");
    const char *take = scratch_path("take.mid");
    struct background *record = background(MIDISCOPE, "record", "--in", fifo, "-o", take);

    ck_assert_int_eq(run("play", WORKED_EXAMPLE, "--speed", "100", "--out", fifo).status, 0);
    ck_assert_int_eq(background_finish(record, 0).status, 0);
    ck_assert_str_eq(json_field(output_of("info", take, "--json"), "notes"),
                     json_field(output_of("info", WORKED_EXAMPLE, "--json"), "notes"));
}

static struct background *start_with_a_note(const char *take)
{
    const char *fifo = scratch_fifo("fifo");
    const int player = open(fifo, O_RDWR | O_CLOEXEC);
    struct background *record = background(MIDISCOPE, "record", "--in", fifo, "-o", take);
    int unread = 0;

    EXPECT(write(player, "\x90\x3C\x40", 3) == 3);
    AWAIT(ioctl(player, FIONREAD, &unread) == 0 && unread == 0);
    return record;
}

TEST(ctrl_c_keeps_the_recording)
{
    const char *take = scratch_path("take.mid");
    const struct outcome outcome = background_finish(start_with_a_note(take), SIGINT);

    ck_assert_int_eq(outcome.status, 0);
    EXPECT_CONTAINS(outcome.err, "recorded 1 event, 1 note, 0:00.000; 1 note not yet released");
    EXPECT_FIELDS(output_of("info", take, "--json"), "notes=1 division=24000");
}

TEST(a_file_that_appears_meanwhile_is_spared_and_the_recording_too)
{
    const char *take = scratch_path("take.mid");

    setenv("TMPDIR", scratch_path(""), true);

    struct background *record = start_with_a_note(take);
    const char *rescued = scratch_path(test_format("midiscope-recording-%d.mid", record->id));

    scratch_bytes("take.mid", "01");
    ck_assert_int_eq(background_finish(record, SIGINT).status, 2);
    ck_assert_str_eq(hex_in_file(take), "01");
    EXPECT_FIELDS(output_of("info", rescued, "--json"), "notes=1");
}

TEST(it_refuses_before_it_starts_and_can_write_to_standard_output)
{
    const char *in = scratch_bytes("in", "C0 05");

    EXPECT_CONTAINS(run("record", "--in", in).err, "record needs --output OUT");
    EXPECT_CONTAINS(run("record", "--in", "-", "-o", in).err, "--force");
    EXPECT_CONTAINS(run("record", "--in", in, "-o", in, "--force").err, "never written over");

    const struct outcome outcome = run("record", "--in", in, "-o", "-");

    EXPECT_CONTAINS(hex_of(outcome.out, outcome.out_size), "00 C0 05 00 FF 2F 00");
    EXPECT_CONTAINS(outcome.err, "a regular file has no timing");
}
