#include "transport/listener.h"
#include "support/wire.h"

static const struct {
    const char *hex;
    int64_t clock;
    uint8_t program;
} streams[] = {
    {"F8 F8", 0, UNSET},
    {"F2 02 01 F8 FB F8 C0 F8 05 FC F8", 782, 5},
    {"F2 02 00 FA F8", 1, UNSET},
    {"FA C0 05 F0 7E 7F F8 09 01 F7", 1, UNSET},
    {"C0 05 F0 41 10 42 12 40 00 7F 00 41 F7", 0, UNSET},
    {"C0 05 F0 7D 01*20 F7 F0 7E 7F 09 01 F7 C0 06", 0, 6},
    {"C0 05 F0 7D 7E 7F 09 01 F7", 0, 5},
};

TEST_EACH(it_knows_the_position_and_the_settings, streams)
{
    const struct text *bytes = bytes_of(row->hex);
    struct listener listener;

    listener_init(&listener);
    listener_receive(&listener, (const uint8_t *)bytes->bytes, bytes->length);
    ck_assert_int_eq(listener.clock, row->clock);
    ck_assert_uint_eq(listener.channels.channels[0].program, row->program);
}
