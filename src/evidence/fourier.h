/* fourier.h - the Fourier transform of real samples, and back, by FFTW. */
#pragma once

#include <stddef.h>

#include "base/failure.h"

struct bin {
    float real;
    float imaginary;
};

struct fourier {
    size_t size;
    float *samples;   /* `size` of them */
    struct bin *bins; /* `size` / 2 + 1 */
    struct fourier_plans *plans;
};

/* After a failure there is nothing to close. A zeroed transform may be closed. */
bool fourier_open(struct fourier *fourier, size_t size, struct failure *failure);
void fourier_close(struct fourier *fourier);

void fourier_forward(const struct fourier *fourier);

/* This spoils the bins, and leaves the samples `size` times too large. */
void fourier_backward(const struct fourier *fourier);
