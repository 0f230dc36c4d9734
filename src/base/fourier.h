/* fourier.h - the Fourier transform of real samples, and back. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct bin {
    float real;
    float imaginary;
};

/* The parts lie apart, so that four numbers can be worked on at once. */
struct complex_array {
    float *real;
    float *imaginary;
};

struct fourier {
    size_t size;
    float *samples;   /* `size` of them, which start as 0 */
    struct bin *bins; /* `size` / 2 + 1 */

    struct complex_array work;
    struct complex_array turns; /* item n + i is i / n of a half turn, for each power of two n */
    uint32_t *reversed;         /* each number below `size` / 8, with its bits in reverse order */
};

/* `size` is a power of two, and at least 8. False when memory runs out; there is then nothing to
 * close. A zeroed transform may be closed. */
bool fourier_open(struct fourier *fourier, size_t size);
void fourier_close(struct fourier *fourier);

void fourier_forward(const struct fourier *fourier);

/* This spoils the bins, and leaves the samples `size` times too large. */
void fourier_backward(const struct fourier *fourier);
