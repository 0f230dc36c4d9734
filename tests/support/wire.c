#include "support/wire.h"

#include <fcntl.h>
#include <stdio.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "support/device.h"
#include "support/scratch.h"

enum {
    MOST_LOOKS = 6000,
    LOOK_EVERY_US = 20000
};

struct text *bytes_of(const char *hex)
{
    struct text *bytes = test_text();

    for (char *end = NULL; *hex != '\0'; hex = end) {
        const char byte = (char)strtoul(hex, &end, 16);

        EXPECT_THAT(end > hex, "not hex: %s", hex);
        text_add_repeated(bytes, byte, *end == '*' ? strtoul(end + 1, &end, 10) : 1);
    }
    text_string(bytes);
    return bytes;
}

const char *hex_of(const void *bytes, size_t size)
{
    struct text *hex = test_text();

    text_add_hex(hex, bytes, size);
    return text_string(hex);
}

const char *scratch_bytes(const char *name, const char *hex)
{
    const struct text *bytes = bytes_of(hex);

    return scratch_file(name, bytes->bytes, bytes->length);
}

const char *scratch_fifo(const char *name)
{
    const char *path = scratch_path(name);

    EXPECT(mkfifo(path, 0600) == 0);
    return path;
}

const char *hex_in_file(const char *path)
{
    size_t size = 0;
    const char *bytes = file_contents(path, &size);

    return hex_of(bytes, size);
}

struct wire_message message_from(const char *hex)
{
    const struct text *bytes = bytes_of(hex);

    return (struct wire_message){(const uint8_t *)bytes->bytes, bytes->length, false};
}

size_t count_parts(const char *text, const char *part)
{
    size_t count = 0;

    for (; (text = strstr(text, part)); text += strlen(part))
        count++;
    return count;
}

void expect_nothing_held(const char *hex)
{
    const struct wire_message all = message_from(hex);
    const uint8_t *next = all.bytes;
    struct wire_parser parser = {0};
    struct wire_message message;
    struct device device;

    device_init(&device);
    while (wire_parse(&parser, &next, all.bytes + all.size, &message)) {
        if (message.bytes[0] < STATUS_SYSEX)
            device_receive(&device, wire_short_message(&message));
    }
    wire_parser_free(&parser);
    EXPECT_THAT(device_is_silent(&device), "something is left down by %.2000s", hex);
}

static void capture_bytes(void *context, int64_t at_ns, const uint8_t *bytes, size_t size)
{
    struct capture *capture = context;
    const char *space = capture->hex->length > 0 ? " " : "";
    const int64_t ms = (int64_t)ratio_floor(ratio_of(at_ns, MS));

    EXPECT(ms >= capture->last_ms);
    text_add(capture->hex, space);
    text_add(capture->timed, space);
    if (ms > capture->last_ms)
        text_format(capture->timed, "%lld:", (long long)ms);
    capture->last_ms = ms;
    text_add_hex(capture->hex, bytes, size);
    text_add_hex(capture->timed, bytes, size);
}

struct capture *capture_open(void)
{
    struct capture *capture = test_memory(sizeof *capture);

    *capture = (struct capture){test_text(), test_text(), INT64_MIN, {capture_bytes, capture}};
    return capture;
}

/* The runner kills a test's whole group outright, which would leave a server's files behind. */
static void become(const struct background *program, const char *const *words, pid_t test)
{
    setpgid(0, 0);
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    if (getppid() == test && dup2(open("/dev/null", O_RDONLY), STDIN_FILENO) >= 0 &&
        dup2(open(program->out_path, O_WRONLY), STDOUT_FILENO) >= 0 &&
        dup2(open(program->err_path, O_WRONLY), STDERR_FILENO) >= 0)
        execvp(words[0], (char *const *)words);
    dprintf(STDERR_FILENO, "cannot run %s: try 'make setup test'\n", words[0]);
    _exit(127);
}

static void end_if_running(void *thing)
{
    struct background *program = thing;

    if (program->id > 0 && kill(program->id, SIGTERM) == 0)
        waitpid(program->id, NULL, 0);
}

struct background *background_start(const char *const *words)
{
    static unsigned count;
    struct background *program = test_memory(sizeof *program);
    const pid_t test = getpid();

    count++;
    program->out_path = scratch_file(test_format("out-%u", count), "", 0);
    program->err_path = scratch_file(test_format("err-%u", count), "", 0);
    program->id = fork();
    EXPECT(program->id >= 0);
    if (program->id == 0)
        become(program, words, test);
    return until_test_ends(program, end_if_running);
}

struct outcome background_finish(struct background *program, int signal_number)
{
    struct outcome outcome = {0};
    int status = 0;

    EXPECT(kill(program->id, signal_number) == 0);
    AWAIT(waitpid(program->id, &status, WNOHANG) == program->id);
    program->id = 0;
    outcome.status = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
    outcome.out = file_contents(program->out_path, &outcome.out_size);
    outcome.err = file_contents(program->err_path, NULL);
    EXPECT_LACKS(outcome.err, "Sanitizer");
    EXPECT_LACKS(outcome.err, "runtime error");
    return outcome;
}

void await_another_look(unsigned look, const char *condition)
{
    EXPECT_THAT(look < MOST_LOOKS, "it never came true that %s", condition);
    usleep(LOOK_EVERY_US);
}
