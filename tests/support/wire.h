/* wire.h - bytes as hex, a sink that remembers, and programs that run beside a test. */
#pragma once

#include <sys/types.h>

#include "port/port.h"
#include "support/program.h"
#include "support/suite.h"

#define MS (NANOSECONDS_PER_SECOND / 1000)

/* "FA F8*3 90 3C 40" */
struct text *bytes_of(const char *hex);
const char *hex_of(const void *bytes, size_t size);

const char *scratch_bytes(const char *name, const char *hex);
const char *scratch_fifo(const char *name);
const char *hex_in_file(const char *path);

/* The first whole message in `hex`. */
struct wire_message message_from(const char *hex);

size_t count_parts(const char *text, const char *part);

/* Fails the test if the bytes leave a note or a pedal down. */
void expect_nothing_held(const char *hex);

struct capture {
    struct text *hex;   /* "FA F8 90 3C 40" */
    struct text *timed; /* "-1:FA 0:F8 90 3C 40", in whole milliseconds */
    int64_t last_ms;
    struct wire_sink sink;
};

struct capture *capture_open(void);

/* It is sent SIGTERM if the test ends first, however the test ends. */
struct background {
    pid_t id;
    const char *out_path;
    const char *err_path;
};

#define background(...) background_start(COMMAND(__VA_ARGS__))
struct background *background_start(const char *const *words);

/* Sends a signal, unless that is 0, and waits for the end. */
struct outcome background_finish(struct background *program, int signal_number);

/* Waits, for minutes if need be, until a condition holds. */
#define AWAIT(condition)                                                                           \
    for (unsigned look = 0; !(condition); look++)                                                  \
    await_another_look(look, #condition)

void await_another_look(unsigned look, const char *condition);
