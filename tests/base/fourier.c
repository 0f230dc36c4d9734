#include "base/fourier.h"

#include <complex.h>
#include <math.h>

#include "support/suite.h"

static const size_t sizes[] = {8, 16, 32, 1024, 1 << 18};

static double complex bin_by_definition(const float *samples, size_t size, size_t bin)
{
    double complex sum = 0;

    for (size_t i = 0; i < size; i++)
        sum += samples[i] * cexp(-2 * M_PI * I * (double)(i * bin % size) / (double)size);
    return sum;
}

TEST_EACH(it_agrees_with_the_definition_and_comes_back, sizes)
{
    const size_t size = *row;
    float *samples = test_memory(size * sizeof *samples);
    struct random random = {size};
    struct fourier fourier;

    EXPECT(fourier_open(&fourier, size));
    for (size_t i = 0; i < size; i++)
        fourier.samples[i] = samples[i] = (float)random_below(&random, 2001) / 1000 - 1;
    fourier_forward(&fourier);
    for (size_t i = 0; i <= size / 2; i += size > 1024 ? size / 16 - 1 : 1) {
        const double complex found = fourier.bins[i].real + I * fourier.bins[i].imaginary;

        EXPECT_THAT(cabs(found - bin_by_definition(samples, size, i)) < 1e-6 * sqrt((double)size),
                    "bin %zu", i);
    }
    fourier_backward(&fourier);
    for (size_t i = 0; i < size; i++)
        EXPECT_THAT(fabsf(fourier.samples[i] / (float)size - samples[i]) < 2e-6F, "sample %zu", i);
    fourier_close(&fourier);
}
