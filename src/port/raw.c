#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <stdio.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

#include "port/driver.h"

enum {
    NEW_FILE_MODE = 0666,
    NAPS_BEFORE_TELLING = 500,
    NAPS_FOR_READER_TO_START = 50,
    OPEN_FLAGS = O_NONBLOCK | O_NOCTTY | O_CLOEXEC
};

struct raw {
    int descriptor;
    bool is_standard;
    bool is_serial;
    bool is_pipe;
    struct termios serial_before;
    uint8_t buffer[PIPE_BUF]; /* a pipe that polls as writable has room for this much */
    size_t waiting;           /* of an output's bytes */
};

static bool list_devices(struct port_list *list, struct failure *failure)
{
    static const struct {
        const char *pattern;
        const char *description;
    } kinds[] = {
        {"/dev/snd/midiC*D*", "raw MIDI device"}, {"/dev/midi*", "raw MIDI device"},
        {"/dev/ttyUSB*", "serial line"},          {"/dev/ttyACM*", "serial line"},
        {"/dev/ttyAMA*", "serial line"},          {"/dev/cu.usb*", "serial line"},
        {"/dev/umidi*", "raw MIDI device"},
    };
    bool has_room = true;

    for (size_t kind = 0; kind < COUNT_OF(kinds) && has_room; kind++) {
        glob_t found = {0};

        glob(kinds[kind].pattern, 0, NULL, &found);
        for (size_t i = 0; i < found.gl_pathc && has_room; i++) {
            struct port_entry entry = {.serves = {true, true}};

            snprintf(entry.name, sizeof entry.name, "%s", found.gl_pathv[i]);
            snprintf(entry.description, sizeof entry.description, "%s", kinds[kind].description);
            has_room = ARRAY_PUSH(list, entry);
        }
        globfree(&found);
    }
    return has_room || FAIL_NO_MEMORY(failure);
}

static bool fail_to_open(struct port *port)
{
    return PORT_FAIL(port, "cannot open: %s", strerror(errno));
}

/* Opened both ways, a FIFO always has a writer, and so never ends. */
static bool open_input(struct port *port, struct raw *raw, const struct port_request *request)
{
    struct stat status;

    if (stat(port->name, &status) != 0)
        return fail_to_open(port);
    if (S_ISDIR(status.st_mode))
        return PORT_FAIL(port, "is a directory");

    const bool stays = S_ISFIFO(status.st_mode) && request->outlasts_writers;

    raw->descriptor = open(port->name, (stays ? O_RDWR : O_RDONLY) | OPEN_FLAGS);
    return raw->descriptor >= 0 || fail_to_open(port);
}

static bool open_fifo_output(struct port *port, struct raw *raw)
{
    for (unsigned naps = 0; (raw->descriptor = open(port->name, O_WRONLY | OPEN_FLAGS)) < 0;
         naps++) {
        if (errno != ENXIO)
            return fail_to_open(port);
        if (naps == NAPS_BEFORE_TELLING && port->host.tell)
            port->host.tell(port, "waiting for a program to read this FIFO");
        if (!port_nap(port))
            return PORT_FAIL(port, "nothing came to read it");
    }
    return true;
}

static bool is_allowed(struct port *port, const char *input_path, bool may_replace)
{
    return save_is_allowed(&(struct save_target){port->name, input_path, may_replace},
                           &port->failure);
}

/* A device that is unplugged must not come back as a file. */
static bool is_among_devices(const char *path)
{
    return strncmp(path, "/dev/", strlen("/dev/")) == 0 &&
           strncmp(path, "/dev/shm/", strlen("/dev/shm/")) != 0;
}

static bool open_output(struct port *port, struct raw *raw, const struct port_request *request)
{
    struct stat status;
    const bool exists = stat(port->name, &status) == 0;
    int flags = O_WRONLY | OPEN_FLAGS;

    if (!exists && is_among_devices(port->name))
        return fail_to_open(port);
    if ((request->sibling && !is_allowed(port, request->sibling->name, true)) ||
        !is_allowed(port, request->song_path, request->may_replace))
        return false;
    if (exists && S_ISFIFO(status.st_mode))
        return open_fifo_output(port, raw);
    if (!exists && strchr(port->name, ':') && !strchr(port->name, '/') && port->host.tell)
        port->host.tell(
            port,
            "warning: writing a file of this name; a port's begins with jack:, alsa: or synth:");
    if (!exists || S_ISREG(status.st_mode))
        flags |= O_CREAT | (request->may_replace ? O_TRUNC : O_EXCL);
    raw->descriptor = open(port->name, flags, NEW_FILE_MODE);
    return raw->descriptor >= 0 || fail_to_open(port);
}

/* A terminal would echo, translate and swallow bytes. Its speed is left as stty set it. */
static bool prepare_serial_line(struct port *port, struct raw *raw)
{
    if (tcgetattr(raw->descriptor, &raw->serial_before) != 0)
        return true;
    if (raw->is_standard || tcgetsid(raw->descriptor) == getsid(0))
        return PORT_FAIL(port, "that is the terminal, not a MIDI port; use a pipe or a path");

    struct termios settings = raw->serial_before;

    cfmakeraw(&settings);
    settings.c_iflag &= ~(tcflag_t)IXOFF;
    settings.c_cflag |= CLOCAL | CREAD;
    raw->is_serial = tcsetattr(raw->descriptor, TCSANOW, &settings) == 0;
    return raw->is_serial || fail_to_open(port);
}

/* In a pipeline the reader is starting too, and would take the first messages to have come late. */
static void let_reader_start(const struct port *port)
{
    for (unsigned naps = 0; naps < NAPS_FOR_READER_TO_START && port_nap(port);)
        naps++;
}

static bool open_raw(struct port *port, const char *path, const struct port_request *request)
{
    const bool is_input = port->direction == PORT_IN;
    struct raw *raw = malloc(sizeof *raw);
    struct stat status;

    if (!raw)
        return FAIL_NO_MEMORY(&port->failure);
    *raw = (struct raw){.descriptor = -1, .is_standard = strcmp(path, "-") == 0};
    port->device = raw;
    if (raw->is_standard)
        raw->descriptor = is_input ? STDIN_FILENO : STDOUT_FILENO;
    else if (!(is_input ? open_input : open_output)(port, raw, request))
        return false;
    if (fstat(raw->descriptor, &status) != 0)
        return fail_to_open(port);
    if (is_input) {
        port->descriptor = raw->descriptor;
        port->is_untimed = S_ISREG(status.st_mode);
    } else {
        raw->is_pipe = S_ISFIFO(status.st_mode) || S_ISSOCK(status.st_mode);
        port->descriptor = descriptor_watch_for_hang_up(raw->descriptor);
        if (S_ISFIFO(status.st_mode))
            let_reader_start(port);
    }
    return prepare_serial_line(port, raw);
}

static void close_raw(struct port *port)
{
    struct raw *raw = port->device;

    if (port->direction == PORT_OUT && port->descriptor >= 0)
        close(port->descriptor);
    if (raw->is_serial)
        tcsetattr(raw->descriptor, port->state == PORT_OPEN ? TCSADRAIN : TCSANOW,
                  &raw->serial_before);
    if (!raw->is_standard && raw->descriptor >= 0 && close(raw->descriptor) != 0)
        (void)PORT_FAIL(port, "cannot write: %s", strerror(errno));
    free(raw);
}

static void note_error(struct port *port, const char *verb)
{
    if (errno == EPIPE)
        (void)PORT_FAIL(port, "its reader has gone away");
    else if (errno == ENODEV || errno == EIO)
        (void)PORT_FAIL(port, "the device has gone away: %s", strerror(errno));
    else if (errno != EAGAIN && errno != EINTR)
        (void)PORT_FAIL(port, "cannot %s: %s", verb, strerror(errno));
}

static void check_raw(struct port *port)
{
    const struct raw *raw = port->device;

    if (port->direction == PORT_OUT && !port->is_closing && descriptor_has_hung_up(raw->descriptor))
        (void)PORT_FAIL(port, "%s has gone away", raw->is_pipe ? "its reader" : "the device");
}

/* The standard streams are shared with other programs, so they are never made non-blocking. */
static size_t push_raw(struct port *port)
{
    struct raw *raw = port->device;

    if (raw->waiting == 0 || (raw->is_standard && !descriptor_is_ready(raw->descriptor, POLLOUT)))
        return raw->waiting;

    const ssize_t written = write(raw->descriptor, raw->buffer, raw->waiting);

    if (written < 0) {
        note_error(port, "write");
    } else {
        raw->waiting -= (size_t)written;
        memmove(raw->buffer, raw->buffer + written, raw->waiting);
    }
    return raw->waiting;
}

static size_t send_raw(struct port *port, int64_t at_ns, const uint8_t *bytes, size_t size)
{
    struct raw *raw = port->device;

    (void)at_ns;
    if (size > sizeof raw->buffer - raw->waiting)
        push_raw(port);

    const size_t room = sizeof raw->buffer - raw->waiting;
    const size_t taken = room < MIN(size, sizeof(struct message)) ? 0 : MIN(size, room);

    memcpy(raw->buffer + raw->waiting, bytes, taken);
    raw->waiting += taken;
    return taken;
}

/* A FIFO reads as ended until its first writer comes, though it does not poll so. */
static bool receive_raw(struct port *port, struct port_chunk *chunk)
{
    struct raw *raw = port->device;

    if (!descriptor_is_ready(raw->descriptor, POLLIN))
        return false;

    const ssize_t size = read(raw->descriptor, raw->buffer, sizeof raw->buffer);

    if (size < 0)
        note_error(port, "read");
    else if (size == 0 && raw->is_serial)
        port_lose_peer(port);
    else if (size == 0)
        port->state = PORT_ENDED;
    else
        *chunk = (struct port_chunk){raw->buffer, (size_t)size, port_now_ns(port), false};
    return size > 0;
}

const struct port_driver raw_driver = {
    .name = "raw",
    .takes_any_bytes = true,
    .list = list_devices,
    .open = open_raw,
    .close = close_raw,
    .send = send_raw,
    .receive = receive_raw,
    .push = push_raw,
    .check = check_raw,
};
