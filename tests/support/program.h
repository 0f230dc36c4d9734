/* program.h - running the built program, or another, and keeping all that it said. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#define MIDISCOPE BUILD_DIRECTORY "/midiscope"

/* run("at", "fixtures/demo.mid", "bar=2") */
#define run(...) run_command(&(struct launch){0}, COMMAND(MIDISCOPE, __VA_ARGS__))

#define COMMAND(...) ((const char *const[]){__VA_ARGS__, NULL})

/* Zero means: empty input, and output kept. */
struct launch {
    const char *input_path;
    const char *output_path;
    bool output_is_closed_pipe;
};

/* The strings last until the test ends. */
struct outcome {
    int status; /* as a shell gives it: 128 + N after signal N */
    const char *out;
    size_t out_size;
    const char *err;
};

/* Fails the test if the program cannot be started, or a sanitizer reports on it. */
struct outcome run_command(const struct launch *launch, const char *const *words);

size_t count_lines(const char *text);

/* From 0, without its newline. Fails the test if there is none. */
const char *line_of(const char *text, size_t index);
