/* The even and odd samples are taken as the two parts of complex numbers, which need a transform of
 * only half the size. That is by decimation in frequency. */
#include "base/fourier.h"

#include <math.h>
#include <stdlib.h>

enum {
    LANES = 4
};

typedef float lanes __attribute__((vector_size(LANES * sizeof(float)), aligned(4), may_alias));

static void fill_tables(const struct fourier *fourier)
{
    const size_t count = fourier->size / 2;
    const struct complex_array turns = fourier->turns;
    const double step_real = cos(M_PI / (double)count);
    const double step_imaginary = -sin(M_PI / (double)count);
    double real = 1;
    double imaginary = 0;

    for (size_t i = count; i < 2 * count; i++) {
        const double next_real = real * step_real - imaginary * step_imaginary;

        turns.real[i] = (float)real;
        turns.imaginary[i] = (float)imaginary;
        imaginary = real * step_imaginary + imaginary * step_real;
        real = next_real;
    }
    for (size_t i = count - 1; i > 0; i--) {
        turns.real[i] = turns.real[2 * i];
        turns.imaginary[i] = turns.imaginary[2 * i];
    }
    for (size_t i = 1; i < count / LANES; i++)
        fourier->reversed[i] = (uint32_t)(fourier->reversed[i / 2] + i % 2 * count / LANES) / 2;
}

bool fourier_open(struct fourier *fourier, size_t size)
{
    *fourier = (struct fourier){
        .size = size,
        .samples = calloc(size, 4 * sizeof(float)),
        .bins = calloc(size / 2 + 1, sizeof *fourier->bins),
        .reversed = calloc(size / 2 / LANES, sizeof *fourier->reversed),
    };
    if (!fourier->samples || !fourier->bins || !fourier->reversed) {
        fourier_close(fourier);
        return false;
    }

    float *room = fourier->samples + size;

    fourier->work = (struct complex_array){room, room + size / 2};
    fourier->turns = (struct complex_array){room + size, room + 2 * size};
    fill_tables(fourier);
    return true;
}

void fourier_close(struct fourier *fourier)
{
    free(fourier->samples);
    free(fourier->bins);
    free(fourier->reversed);
    *fourier = (struct fourier){0};
}

/* Splits a transform in two, until all are of four numbers. Depth first, the parts soon fit the
 * cache. */
// NOLINTNEXTLINE(misc-no-recursion)
static void split(const struct complex_array *turns, lanes *real, lanes *imaginary, size_t half)
{
    const lanes *by_real = (const lanes *)turns->real + half;
    const lanes *by_imaginary = (const lanes *)turns->imaginary + half;

    for (size_t low = 0, high = half; low < half; low++, high++) {
        const lanes apart_real = real[low] - real[high];
        const lanes apart_imaginary = imaginary[low] - imaginary[high];

        real[low] += real[high];
        imaginary[low] += imaginary[high];
        real[high] = apart_real * by_real[low] - apart_imaginary * by_imaginary[low];
        imaginary[high] = apart_real * by_imaginary[low] + apart_imaginary * by_real[low];
    }
    if (half > 1) {
        split(turns, real, imaginary, half / 2);
        split(turns, real + half, imaginary + half, half / 2);
    }
}

/* From `work` to `bins`. */
static void transform(const struct fourier *fourier)
{
    const size_t quarter = fourier->size / 2 / LANES;

    if (quarter > 1)
        split(&fourier->turns, (lanes *)fourier->work.real, (lanes *)fourier->work.imaginary,
              quarter / 2);
    for (size_t i = 0; i < quarter; i++) {
        const float *x = fourier->work.real + LANES * (size_t)fourier->reversed[i];
        const float *y = fourier->work.imaginary + LANES * (size_t)fourier->reversed[i];
        struct bin *out = fourier->bins + i;

        const struct bin even_sum = {x[0] + x[2], y[0] + y[2]};
        const struct bin even_apart = {x[0] - x[2], y[0] - y[2]};
        const struct bin odd_sum = {x[1] + x[3], y[1] + y[3]};
        const struct bin odd_apart = {x[1] - x[3], y[1] - y[3]};

        out[0] = (struct bin){even_sum.real + odd_sum.real, even_sum.imaginary + odd_sum.imaginary};
        out[quarter] = (struct bin){even_apart.real + odd_apart.imaginary,
                                    even_apart.imaginary - odd_apart.real};
        out[2 * quarter] =
            (struct bin){even_sum.real - odd_sum.real, even_sum.imaginary - odd_sum.imaginary};
        out[3 * quarter] = (struct bin){even_apart.real - odd_apart.imaginary,
                                        even_apart.imaginary + odd_apart.real};
    }
}

/* Turns the bins of the complex numbers into those of the real samples, or back if `sign` is -1. */
static void untangle(const struct fourier *fourier, float sign, float scale)
{
    const size_t count = fourier->size / 2;

    for (size_t i = 0; i <= count / 2; i++) {
        const struct bin low = fourier->bins[i];
        const struct bin high = fourier->bins[count - i];
        const struct bin by = {sign * fourier->turns.real[count + i],
                               fourier->turns.imaginary[count + i]};
        const struct bin even = {low.real + high.real, low.imaginary - high.imaginary};
        const struct bin odd = {low.imaginary + high.imaginary, high.real - low.real};
        const struct bin turned = {odd.real * by.real - odd.imaginary * by.imaginary,
                                   odd.real * by.imaginary + odd.imaginary * by.real};

        fourier->bins[i] = (struct bin){scale * (even.real + turned.real),
                                        scale * (even.imaginary + turned.imaginary)};
        fourier->bins[count - i] = (struct bin){scale * (even.real - turned.real),
                                                scale * (turned.imaginary - even.imaginary)};
    }
}

void fourier_forward(const struct fourier *fourier)
{
    for (size_t i = 0; i < fourier->size / 2; i++) {
        fourier->work.real[i] = fourier->samples[2 * i];
        fourier->work.imaginary[i] = fourier->samples[2 * i + 1];
    }
    transform(fourier);
    fourier->bins[fourier->size / 2] = fourier->bins[0];
    untangle(fourier, 1, 0.5F);
}

/* With the two parts exchanged before and after, the transform is its own inverse. */
void fourier_backward(const struct fourier *fourier)
{
    untangle(fourier, -1, 1);
    for (size_t i = 0; i < fourier->size / 2; i++) {
        fourier->work.real[i] = fourier->bins[i].imaginary;
        fourier->work.imaginary[i] = fourier->bins[i].real;
    }
    transform(fourier);
    for (size_t i = 0; i < fourier->size / 2; i++) {
        fourier->samples[2 * i] = fourier->bins[i].imaginary;
        fourier->samples[2 * i + 1] = fourier->bins[i].real;
    }
}
