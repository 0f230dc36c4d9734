#include "port/pause.h"

#include "port/driver.h"
#include "support/random.h"
#include "support/wire.h"

/* A port whose messages leave only when the test says so. A SysEx goes in pieces, as to ALSA. */
struct slow_port {
    struct port port;
    struct ring queue;
    struct outbox outbox;
    struct capture *left;
    int64_t left_ns; /* when the last message did */
    int64_t now_ms;
};

static bool is_full; /* and the host then wants to pause */

static bool wants_to_pause(void)
{
    return is_full;
}

static size_t queue_piece(struct port *port, int64_t at_ns, const uint8_t *bytes, size_t size)
{
    struct slow_port *slow = port->device;
    const size_t taken = MIN(size, 4U);

    if (is_full)
        return 0;
    EXPECT(ring_put(&slow->queue, (struct ring_header){at_ns, (uint32_t)taken}, bytes));
    outbox_add(port->outbox, at_ns, bytes, taken);
    return taken;
}

static size_t empty_queue(struct port *port)
{
    return ring_take_back(&((struct slow_port *)port->device)->queue);
}

static int64_t now_ns(const struct port *port)
{
    return ((const struct slow_port *)port->device)->now_ms * MS;
}

static void free_port(void *port)
{
    wire_parser_free(&((struct port *)port)->parser);
    text_free(&((struct port *)port)->backlog.records);
}

static struct slow_port *slow_port(void)
{
    static const struct port_driver driver = {
        .send = queue_piece, .take_back = empty_queue, .now_ns = now_ns};
    struct slow_port *slow = test_memory(sizeof *slow);

    slow->port = (struct port){.driver = &driver,
                               .device = slow,
                               .outbox = &slow->outbox,
                               .host.wants_to_pause = wants_to_pause};
    slow->left = capture_open();
    until_test_ends(&slow->port, free_port);
    return slow;
}

static void send_hex(struct slow_port *slow, int64_t at_ms, const char *hex)
{
    const struct text *bytes = bytes_of(hex);

    port_send(&slow->port, at_ms * MS, (const uint8_t *)bytes->bytes, bytes->length);
}

static void let_leave(struct slow_port *slow, size_t count)
{
    struct ring_header header;
    uint8_t bytes[4];

    for (; count > 0 && ring_peek(&slow->queue, &header); count--) {
        ring_take(&slow->queue, header, bytes);
        slow->left_ns = MAX(slow->left_ns, header.at_ns);
        slow->left->sink.send(slow->left, slow->left_ns, bytes, header.size);
    }
}

TEST(what_is_down_is_released_and_what_was_queued_comes_after_the_pause)
{
    struct slow_port *slow = slow_port();

    send_hex(slow, 1, "FA B0 40 30 90 3C 50");
    send_hex(slow, 10, "F8 80 3C 40 B0 40 00");
    send_hex(slow, 20, "F8 90 3E 50 FC");
    let_leave(slow, 3);

    const struct listener paused = port_pause(&slow->port);

    let_leave(slow, SIZE_MAX);
    ck_assert_str_eq(text_string(slow->left->hex), "FA B0 40 30 90 3C 50 80 3C 00 B0 40 00 FC");
    slow->now_ms = 999;
    ck_assert_int_eq(port_resume(&slow->port, &paused, 30 * MS).delay_ns, 990 * MS);
    let_leave(slow, SIZE_MAX);
    EXPECT_CONTAINS(text_string(slow->left->timed),
                    "FC 999:B0 40 30 FB 1000:F8 80 3C 40 B0 40 00 1010:F8 90 3E 50 FC");
    ck_assert_uint_eq(held_note_count(&slow->port.listener.held), 1);
}

TEST(a_listener_that_never_started_is_neither_stopped_nor_continued)
{
    struct slow_port *slow = slow_port();

    send_hex(slow, 5, "FA F8");

    const struct listener paused = port_pause(&slow->port);

    slow->now_ms = 99;
    port_resume(&slow->port, &paused, 15 * MS);
    let_leave(slow, SIZE_MAX);
    ck_assert_str_eq(text_string(slow->left->timed), "100:FA F8");
}

static void pause_and_resume(struct slow_port *slow)
{
    const struct listener paused = port_pause(&slow->port);

    let_leave(slow, SIZE_MAX);
    port_resume(&slow->port, &paused, PORT_AT_ONCE);
    let_leave(slow, SIZE_MAX);
}

static const struct {
    const char *sent;
    const char *heard;
    uint64_t lost_count;
} sysex_under_way[] = {
    {"FA F0 01 02 03 04 05 06 07 F7", "FA F0 01 02 03 FC FB 04 05 06 07 F7", 0},
    {"90 3C 50 F0 01 02 03 04 05 06 F7 F0 08 F7", "90 3C 50 F0 01 02 03 F7 80 3C 00 F0 08 F7", 1},
};

TEST_EACH(a_sysex_under_way_is_cut_only_to_release_a_note, sysex_under_way)
{
    struct slow_port *slow = slow_port();

    send_hex(slow, 0, row->sent);
    let_leave(slow, 2);
    pause_and_resume(slow);
    ck_assert_str_eq(text_string(slow->left->hex), row->heard);
    ck_assert_uint_eq(slow->port.lost_count, row->lost_count);
}

TEST(a_sysex_in_packets_outlasts_a_pause_between_them)
{
    struct slow_port *slow = slow_port();

    send_hex(slow, 0, "90 3C 50 F0 01");
    let_leave(slow, 1);
    pause_and_resume(slow);
    send_hex(slow, 0, "02 F7");
    let_leave(slow, SIZE_MAX);
    ck_assert_str_eq(text_string(slow->left->hex), "90 3C 50 80 3C 00 F0 01 02 F7");
}

TEST(a_full_port_keeps_nobody_from_a_pause_and_loses_nothing)
{
    struct slow_port *slow = slow_port();

    send_hex(slow, 0, "90 3C 50 C0 01");
    let_leave(slow, 1);
    is_full = true;
    send_hex(slow, 0, "C0 02 C0 03");
    is_full = false;
    pause_and_resume(slow);
    ck_assert_str_eq(text_string(slow->left->hex), "90 3C 50 80 3C 00 C0 01 C0 02 C0 03");
}

TEST(the_next_clock_comes_straight_after_continue)
{
    struct slow_port *slow = slow_port();

    send_hex(slow, 0, "FA F8");
    send_hex(slow, 2, "F1 10");
    send_hex(slow, 20, "F8");
    let_leave(slow, 2);

    const struct listener paused = port_pause(&slow->port);

    slow->now_ms = 99;
    port_resume(&slow->port, &paused, 40 * MS);
    let_leave(slow, SIZE_MAX);
    EXPECT_CONTAINS(text_string(slow->left->timed), "FC 99:FB F1 10 100:F8");
}

TEST(after_a_gap_every_key_that_was_used_is_released_again)
{
    struct slow_port *slow = slow_port();

    send_hex(slow, 0, "91 3C 50 B1 40 7F 81 3C 40 B1 40 00");
    slow->port.gap_count = 1;
    port_fall_silent(&slow->port);
    let_leave(slow, SIZE_MAX);
    EXPECT_CONTAINS(text_string(slow->left->hex), "B1 40 00 81 3C 00 B1 40 00");
}

TEST(a_note_from_long_ago_is_still_known)
{
    struct slow_port *slow = slow_port();
    const uint8_t clock = STATUS_CLOCK;

    send_hex(slow, 0, "90 3C 50");
    for (size_t i = 0; i < RING_BYTES / 8; i++) {
        port_send(&slow->port, 0, &clock, 1);
        ring_take_back(&slow->queue);
    }
    send_hex(slow, 0, "80 3C 40");
    port_pause(&slow->port);
    let_leave(slow, SIZE_MAX);
    ck_assert_str_eq(text_string(slow->left->hex), "80 3C 00");
}

TEST_SEEDS(wherever_it_is_paused_nothing_is_left_down, 20)
{
    struct slow_port *slow = slow_port();

    for (unsigned round = 0; round < 5; round++) {
        for (unsigned count = random_between(random, 1, 60); count > 0; count--) {
            const uint8_t statuses[] = {STATUS_NOTE_ON, STATUS_NOTE_OFF, STATUS_CONTROL};
            const uint8_t bytes[] = {statuses[random_between(random, 0, 2)],
                                     (uint8_t)random_between(random, 64, 67),
                                     (uint8_t)(100 * random_between(random, 0, 1))};

            port_send(&slow->port, 0, bytes, sizeof bytes);
        }
        let_leave(slow, random_between(random, 0, 80));

        const struct listener paused = port_pause(&slow->port);

        let_leave(slow, SIZE_MAX);
        expect_nothing_held(text_string(slow->left->hex));
        port_resume(&slow->port, &paused, 0);
    }
}
