#include "evidence/fourier.h"

#include "base/array.h"

#ifdef HAVE_FFTW3F

#include <fftw3.h>

#include "base/library.h"

enum {
    ALIGNMENT = 64
};

struct fourier_plans {
    __typeof__(fftwf_plan_dft_r2c_1d) *plan_dft_r2c_1d;
    __typeof__(fftwf_plan_dft_c2r_1d) *plan_dft_c2r_1d;
    __typeof__(fftwf_execute) *execute;
    __typeof__(fftwf_destroy_plan) *destroy_plan;
    fftwf_plan forward;
    fftwf_plan backward;
};

#define ENTRY(name)                                                                                \
    {                                                                                              \
        "fftwf_" #name, offsetof(struct fourier_plans, name)                                       \
    }

static const struct library_function functions[] = {ENTRY(plan_dft_r2c_1d), ENTRY(plan_dft_c2r_1d),
                                                    ENTRY(execute), ENTRY(destroy_plan)};

static void *aligned_room(size_t bytes)
{
    return aligned_alloc(ALIGNMENT, (bytes / ALIGNMENT + 1) * ALIGNMENT);
}

static bool make_plans(struct fourier *fourier, struct failure *failure)
{
    struct fourier_plans *plans = fourier->plans;
    fftwf_complex *bins = (fftwf_complex *)fourier->bins;

    if (!plans || !fourier->samples || !bins)
        return FAIL_NO_MEMORY(failure);
    if (!library_load("libfftw3f.so.3", functions, COUNT_OF(functions), plans, failure))
        return false;
    plans->forward =
        plans->plan_dft_r2c_1d((int)fourier->size, fourier->samples, bins, FFTW_ESTIMATE);
    plans->backward =
        plans->plan_dft_c2r_1d((int)fourier->size, bins, fourier->samples, FFTW_ESTIMATE);
    return (plans->forward && plans->backward) || FAIL_NO_MEMORY(failure);
}

bool fourier_open(struct fourier *fourier, size_t size, struct failure *failure)
{
    *fourier = (struct fourier){
        .size = size,
        .samples = aligned_room(size * sizeof *fourier->samples),
        .bins = aligned_room((size / 2 + 1) * sizeof *fourier->bins),
        .plans = calloc(1, sizeof *fourier->plans),
    };
    if (make_plans(fourier, failure))
        return true;
    fourier_close(fourier);
    return false;
}

void fourier_close(struct fourier *fourier)
{
    if (fourier->plans && fourier->plans->forward)
        fourier->plans->destroy_plan(fourier->plans->forward);
    if (fourier->plans && fourier->plans->backward)
        fourier->plans->destroy_plan(fourier->plans->backward);
    free(fourier->plans);
    free(fourier->samples);
    free(fourier->bins);
    *fourier = (struct fourier){0};
}

void fourier_forward(const struct fourier *fourier)
{
    fourier->plans->execute(fourier->plans->forward);
}

void fourier_backward(const struct fourier *fourier)
{
    fourier->plans->execute(fourier->plans->backward);
}

#else

bool fourier_open(struct fourier *fourier, size_t size, struct failure *failure)
{
    *fourier = (struct fourier){.size = size};
    return FAIL(failure, "this is audio, and this build cannot judge it: it was made without FFTW");
}

void fourier_close(struct fourier *fourier)
{
    (void)fourier;
}

void fourier_forward(const struct fourier *fourier)
{
    (void)fourier;
}

void fourier_backward(const struct fourier *fourier)
{
    (void)fourier;
}

#endif
