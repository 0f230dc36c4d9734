#include <unistd.h>

#include "support/commands.h"
#include "support/wire.h"

#ifdef HAVE_ALSA

#include "port/alsa_library.h"

static void close_library(void *alsa)
{
    alsa_library_close(alsa);
}

static struct alsa_library *library(void)
{
    struct alsa_library *alsa = test_memory(sizeof *alsa);
    struct failure failure;

    EXPECT_THAT(alsa_library_open(alsa, &failure), "%s", failure.message);
    return until_test_ends(alsa, close_library);
}

static const struct {
    const char *hex;
    int type;
} messages[] = {
    {"93 3C 40", SND_SEQ_EVENT_NOTEON},
    {"80 3C 00", SND_SEQ_EVENT_NOTEOFF},
    {"BF 40 7F", SND_SEQ_EVENT_CONTROLLER},
    {"C1 05", SND_SEQ_EVENT_PGMCHANGE},
    {"E0 00 00", SND_SEQ_EVENT_PITCHBEND},
    {"F1 76", SND_SEQ_EVENT_QFRAME},
    {"F2 48 01", SND_SEQ_EVENT_SONGPOS},
    {"F8", SND_SEQ_EVENT_CLOCK},
    {"FA", SND_SEQ_EVENT_START},
    {"FB", SND_SEQ_EVENT_CONTINUE},
    {"FC", SND_SEQ_EVENT_STOP},
    {"F0 7E 7F 09 01 F7", SND_SEQ_EVENT_SYSEX},
};

/* Twice, since a coder left to itself would drop the second status. */
TEST_EACH(a_message_becomes_its_event_and_comes_back, messages)
{
    struct alsa_library *alsa = library();
    const struct wire_message message = message_from(row->hex);
    snd_seq_event_t event;

    for (int i = 0; i < 2; i++) {
        ck_assert_uint_eq(alsa_encode(alsa, message.bytes, message.size, &event), message.size);
        ck_assert_int_eq(event.type, row->type);

        const struct port_chunk chunk = alsa_decode(alsa, &event);

        ck_assert_str_eq(hex_of(chunk.bytes, chunk.size), row->hex);
    }
}

TEST(a_long_sysex_goes_in_pieces)
{
    struct alsa_library *alsa = library();
    const struct wire_message message = message_from("F0 01*511 F7");
    struct text *joined = test_text();
    snd_seq_event_t event;

    for (size_t done = 0; done < message.size;) {
        done += alsa_encode(alsa, message.bytes + done, message.size - done, &event);
        EXPECT(event.type == SND_SEQ_EVENT_SYSEX && event.data.ext.len <= ALSA_SYSEX_PIECE);
        text_add_bytes(joined, event.data.ext.ptr, event.data.ext.len);
    }
    EXPECT(joined->length == message.size && !memcmp(joined->bytes, message.bytes, message.size));
}

TEST(a_parameter_fits_and_what_is_not_midi_is_nothing)
{
    struct alsa_library *alsa = library();
    snd_seq_event_t event = {.type = SND_SEQ_EVENT_REGPARAM, .data.control.value = 2 << 7};

    ck_assert_uint_eq(alsa_decode(alsa, &event).size, 12);
    event.type = SND_SEQ_EVENT_PORT_EXIT;
    ck_assert_uint_eq(alsa_decode(alsa, &event).size, 0);
    alsa_encode(alsa, (const uint8_t[]){0xF9}, 1, &event);
    ck_assert_int_eq(event.type, SND_SEQ_EVENT_NONE);
}

static const struct alsa_port synth = {128, 1, "FLUID Synth (99)", "Synth input port",
                                       SND_SEQ_PORT_CAP_WRITE | SND_SEQ_PORT_CAP_SUBS_WRITE};

static const struct {
    const char *address;
    bool names_it;
} addresses[] = {
    {"128:1", true},  {"128", true},   {"FLUID Synth:1", true}, {"fluid:synth", true},
    {"128:0", false}, {"12:1", false}, {"Synth", false},        {":1", false},
};

TEST_EACH(a_port_is_named_by_numbers_or_names, addresses)
{
    ck_assert_int_eq(alsa_address_names(row->address, &synth), row->names_it);
}

TEST(a_port_is_listed_for_the_ways_it_may_be_connected)
{
    struct alsa_port hidden = synth;

    hidden.capabilities |= SND_SEQ_PORT_CAP_NO_EXPORT;
    ck_assert_str_eq(alsa_entry(&synth).name, "alsa:128:1");
    EXPECT(alsa_entry(&synth).serves[PORT_OUT] && !alsa_entry(&synth).serves[PORT_IN]);
    EXPECT(!alsa_entry(&hidden).serves[PORT_OUT]);
}

#define REASON                                                                                     \
    (access("/dev/snd/seq", R_OK | W_OK) == 0 ? "no such MIDI port" : "no ALSA sequencer")
#else
#define REASON "this build has no alsa ports; install libasound2-dev"
#endif

TEST(what_is_missing_is_said_in_one_line)
{
    const struct outcome outcome = run("play", WORKED_EXAMPLE, "--out", "alsa:no such client:0");

    ck_assert_int_eq(outcome.status, 2);
    ck_assert_uint_eq(count_lines(outcome.err), 1);
    EXPECT_CONTAINS(outcome.err, REASON);
}
