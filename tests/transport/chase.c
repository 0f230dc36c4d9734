#include "transport/chase.h"
#include "support/reference.h"
#include "support/songs.h"
#include "support/suite.h"

#define BEND_RANGE_12 "0 control 1 101 0; 0 control 1 100 0; 0 control 1 6 12"

static const struct {
    const char *device;
    const char *target;
    const char *sent;
} chases[] = {
    {"0 control 1 7 90", "0 control 1 7 90", ""},
    {"", "0 control 2 7 90; 0 control 2 7 100", "B1 07 64, "},
    {"0 control 1 7 1; 0 control 1 10 1; 0 control 1 11 1", "", "B0 07 64, B0 0A 40, B0 0B 7F, "},
    {"0 program 1 5; 0 bend 1 0; 0 pressure 1 9", "", "C0 00, E0 00 40, D0 00, "},
    {"", "0 control 1 120 0; 0 control 1 123 0; 0 control 1 126 1; 0 on 1 60 80", ""},
    {"", "0 control 1 1 9; 0 control 1 7 9; 0 control 1 121 0", "B0 07 09, "},
    {"", "0 program 1 5; 0 sysex 7E 7F 09 01 F7", ""},
    {"", "0 control 1 32 2; 0 control 1 0 1; 0 program 1 5", "B0 00 01, B0 20 02, C0 05, "},
    {"", "0 program 1 5; 0 control 1 0 1", "C0 05, B0 00 01, "},
    {"0 program 1 5", "0 control 1 0 1; 0 program 1 5", "B0 00 01, C0 05, "},

    /* A coarse half clears the fine one, which must therefore follow even if it is the same. */
    {"0 control 1 7 1; 0 control 1 39 2", "0 control 1 7 3; 0 control 1 39 2",
     "B0 07 03, B0 27 02, "},
    {"0 control 1 0 1; 0 control 1 32 2; 0 program 1 5",
     "0 control 1 0 3; 0 control 1 32 2; 0 program 1 5", "B0 00 03, B0 20 02, C0 05, "},

    {"", BEND_RANGE_12, "B0 65 00, B0 64 00, B0 06 0C, "},
    {BEND_RANGE_12, "", "B0 65 00, B0 64 00, B0 06 02, B0 65 7F, B0 64 7F, "},
    {"", BEND_RANGE_12 "; 0 control 1 96 0", "B0 65 00, B0 64 00, B0 06 0D, "},
    {"", "0 control 1 99 1; 0 control 1 98 8; 0 control 1 6 70; 0 control 1 38 3",
     "B0 63 01, B0 62 08, B0 06 46, B0 26 03, "},
    {"", "0 control 1 6 12", ""},
};

static const struct channel_state *state_after(const char *statements)
{
    const struct event_list events =
        reference_events(song_from(test_format("header 0 96; track; %s", statements)));
    struct channel_state *state = test_memory(sizeof *state);

    channel_state_init(state);
    for (size_t i = 0; i < events.count; i++)
        channel_state_apply(state, &events.items[i]);
    return state;
}

static void write_down(void *sent, struct message message)
{
    text_add_hex(sent, message.bytes, message.size);
    text_add(sent, ", ");
}

TEST_EACH(only_what_differs_is_sent_and_in_a_safe_order, chases)
{
    struct text *sent = test_text();

    chase(state_after(row->device), state_after(row->target),
          &(struct message_sink){write_down, sent});
    ck_assert_str_eq(text_string(sent), row->sent);
}
