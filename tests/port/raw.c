#include <fcntl.h>
#include <termios.h>
#include <unistd.h>

#include "support/scratch.h"
#include "support/wire.h"

static struct port *opened(struct port_request request)
{
    struct port *port = test_memory(sizeof *port);

    EXPECT_THAT(port_open(port, &request), "%s", port->failure.message);
    return port;
}

static void send_hex(struct port *port, const char *hex)
{
    const struct wire_message bytes = message_from(hex);

    port_send(port, PORT_AT_ONCE, bytes.bytes, bytes.size);
    port_flush(port);
}

static void capture_message(void *context, const struct wire_message *message, int64_t at_ns)
{
    const struct capture *capture = context;

    capture->sink.send(context, at_ns, message->bytes, message->size);
}

TEST(closing_releases_whatever_the_bytes_left_down)
{
    const char *path = scratch_path("bytes");
    struct port *out = opened((struct port_request){.name = path, .direction = PORT_OUT});

    send_hex(out, "91 3C 40 3C 40 3E 40 3E 00 B2 40 7F 43 7F 42 7F 42 00");
    port_close(out);
    EXPECT_CONTAINS(hex_in_file(path), "42 00 81 3C 00 81 3C 00 B2 40 00 B2 43 00");
    EXPECT_LACKS(hex_in_file(path), "81 3E");
}

TEST(a_fifo_waits_for_its_writer_and_ends_with_it)
{
    const char *path = scratch_fifo("fifo");
    struct port *in = opened((struct port_request){.name = path});
    struct capture *capture = capture_open();

    port_receive(in, capture_message, capture);
    ck_assert_int_eq(in->state, PORT_OPEN);

    struct port *out = opened((struct port_request){.name = path, .direction = PORT_OUT});

    send_hex(out, "FA C0 01 02");
    port_close(out);
    port_receive(in, capture_message, capture);
    ck_assert_str_eq(text_string(capture->hex), "FA C0 01 C0 02");
    ck_assert_int_eq(in->state, PORT_ENDED);
    port_close(in);
}

static bool is_told_to_stop;

static bool wants_to_stop(void)
{
    return is_told_to_stop;
}

TEST(a_full_port_gives_way_to_a_wish_to_stop_and_still_releases)
{
    const char *path = scratch_fifo("fifo");
    const int reader = open(path, O_RDONLY | O_NONBLOCK);
    struct port *out = opened((struct port_request){path, PORT_OUT, {NULL, wants_to_stop}});
    struct text *heard = test_text();
    char block[1 << 16];

    fcntl(reader, F_SETPIPE_SZ, sizeof block);
    is_told_to_stop = true;
    send_hex(out, "90 3C 40 F8*100000");
    send_hex(out, "80 3C 00 90 3E 40");
    text_add_bytes(heard, block, (size_t)read(reader, block, sizeof block));
    port_close(out);
    text_add_bytes(heard, block, (size_t)read(reader, block, sizeof block));
    EXPECT(heard->length < 100000);
    ck_assert_str_eq(hex_of(heard->bytes + heard->length - 4, 4), "F8 80 3C 00");
}

TEST(a_serial_line_passes_every_byte_and_is_put_back_as_it_was)
{
    const int device = posix_openpt(O_RDWR | O_NOCTTY);

    EXPECT(device >= 0 && unlockpt(device) == 0);

    const char *path = test_format("%s", ptsname(device));
    struct port *in = opened((struct port_request){.name = path});
    struct port *out = opened((struct port_request){path, PORT_OUT, .sibling = in});
    struct capture *capture = capture_open();
    struct termios settings;
    uint8_t sent[3];

    EXPECT(write(device, "\xB0\x0D\x03\xB0\x13\x7F", 6) == 6);
    AWAIT((port_receive(in, capture_message, capture), capture->hex->length >= 17));
    ck_assert_str_eq(text_string(capture->hex), "B0 0D 03 B0 13 7F");
    send_hex(out, "B0 0A 0A");
    EXPECT(read(device, sent, sizeof sent) == sizeof sent);
    ck_assert_str_eq(hex_of(sent, sizeof sent), "B0 0A 0A");
    port_close(out);
    port_close(in);
    EXPECT(tcgetattr(device, &settings) == 0 && settings.c_lflag & ICANON);
}

TEST(a_device_that_is_unplugged_ends_with_a_reason)
{
    const int device = posix_openpt(O_RDWR | O_NOCTTY);

    EXPECT(device >= 0 && unlockpt(device) == 0);

    struct port *in = opened((struct port_request){.name = test_format("%s", ptsname(device))});

    close(device);
    AWAIT((port_receive(in, capture_message, capture_open()), in->state != PORT_OPEN));
    EXPECT_CONTAINS(in->failure.message, "has gone away");
    port_close(in);
}

TEST(an_idle_output_notices_that_its_device_has_gone)
{
    const int device = posix_openpt(O_RDWR | O_NOCTTY);

    EXPECT(device >= 0 && unlockpt(device) == 0);

    struct port *out = opened((struct port_request){test_format("%s", ptsname(device)), PORT_OUT});

    EXPECT(write(device, "\xFE", 1) == 1);
    port_check(out);
    ck_assert_int_eq(out->state, PORT_OPEN);
    close(device);
    port_wait(out, NULL, INT64_MAX);
    ck_assert_int_eq(out->state, PORT_FAILED);
    ck_assert_str_eq(out->failure.message, "the device has gone away");
    port_close(out);
}
