#include "evidence/audio_file.h"

static bool has_at(const uint8_t *bytes, size_t size, size_t offset, const char *mark)
{
    return size >= offset + strlen(mark) && memcmp(bytes + offset, mark, strlen(mark)) == 0;
}

bool audio_is_likely(const uint8_t *bytes, size_t size)
{
    static const char *const openings[] = {"fLaC", "OggS",     "caff",     ".snd",     "riff.",
                                           "ID3",  "\xFF\xFB", "\xFF\xFA", "\xFF\xF3", "\xFF\xF2"};

    for (size_t i = 0; i < COUNT_OF(openings); i++) {
        if (has_at(bytes, size, 0, openings[i]))
            return true;
    }
    return has_at(bytes, size, 8, "WAVE") ||
           (has_at(bytes, size, 0, "FORM") && has_at(bytes, size, 8, "AIF"));
}

void audio_free(struct audio *audio)
{
    ARRAY_FREE(&audio->samples);
}

#ifdef HAVE_SNDFILE

#include <math.h>
#include <sndfile.h>

#include "base/library.h"

enum {
    SAMPLES_PER_READ = 8192,
    LOWEST_RATE = 4000,
    HIGHEST_RATE = 768000,
    MOST_HOURS = 3
};

struct libsndfile {
    __typeof__(sf_open_virtual) *open_virtual;
    __typeof__(sf_readf_float) *readf_float;
    __typeof__(sf_strerror) *strerror;
    __typeof__(sf_close) *close;
};

#define ENTRY(name)                                                                                \
    {                                                                                              \
        "sf_" #name, offsetof(struct libsndfile, name)                                             \
    }

static const struct library_function functions[] = {ENTRY(open_virtual), ENTRY(readf_float),
                                                    ENTRY(strerror), ENTRY(close)};

struct memory_file {
    const uint8_t *bytes;
    sf_count_t size;
    sf_count_t offset;
};

static sf_count_t size_of(void *file)
{
    return ((struct memory_file *)file)->size;
}

static sf_count_t offset_in(void *file)
{
    return ((struct memory_file *)file)->offset;
}

static sf_count_t seek_in(sf_count_t offset, int whence, void *context)
{
    struct memory_file *file = context;
    const sf_count_t from = whence == SEEK_CUR ? file->offset : (whence == SEEK_END) * file->size;

    return file->offset = from + CLAMP(offset, -from, file->size - from);
}

static sf_count_t read_from(void *out, sf_count_t count, void *context)
{
    struct memory_file *file = context;

    count = CLAMP(count, 0, file->size - file->offset);
    memcpy(out, file->bytes + file->offset, (size_t)count);
    file->offset += count;
    return count;
}

static bool mix_down(struct audio *audio, const struct libsndfile *lib, SNDFILE *sound,
                     const SF_INFO *info, const struct progress *progress, struct failure *failure)
{
    const int channels = info->channels;
    float block[SAMPLES_PER_READ];

    for (sf_count_t count;
         (count = lib->readf_float(sound, block, SAMPLES_PER_READ / channels)) > 0;) {
        if (audio->samples.count > (size_t)audio->samples_per_second * 3600 * MOST_HOURS)
            return FAIL(failure, "the audio is too long: the limit is %d hours", MOST_HOURS);
        if (!progress_report(progress, audio->samples.count, (uint64_t)info->frames))
            return FAIL_STOPPED(failure);
        if (!ARRAY_RESERVE(&audio->samples, (size_t)count))
            return FAIL_NO_MEMORY(failure);
        for (sf_count_t frame = 0; frame < count; frame++) {
            float sum = 0;

            for (int channel = 0; channel < channels; channel++)
                sum += block[frame * channels + channel];
            audio->samples.items[audio->samples.count++] = fabsf(sum) < 1e12F ? sum : 0;
        }
    }
    return true;
}

bool audio_read(struct audio *audio, const uint8_t *bytes, size_t size,
                const struct progress *progress, struct failure *failure)
{
    struct memory_file file = {bytes, (sf_count_t)size, 0};
    SF_VIRTUAL_IO access = {
        .get_filelen = size_of, .seek = seek_in, .read = read_from, .tell = offset_in};
    SF_INFO info = {0};
    struct libsndfile lib;

    *audio = (struct audio){0};
    if (!library_load("libsndfile.so.1", functions, COUNT_OF(functions), &lib, failure))
        return false;

    SNDFILE *sound = lib.open_virtual(&access, SFM_READ, &info, &file);

    if (!sound)
        return FAIL(failure, "cannot read the audio: %s", lib.strerror(NULL));
    audio->samples_per_second = (uint32_t)info.samplerate;

    const bool is_read =
        info.samplerate >= LOWEST_RATE && info.samplerate <= HIGHEST_RATE
            ? mix_down(audio, &lib, sound, &info, progress, failure)
            : FAIL(failure, "the audio has %d samples a second; %d to %d can be read",
                   info.samplerate, LOWEST_RATE, HIGHEST_RATE);

    lib.close(sound);
    if (!is_read)
        audio_free(audio);
    return is_read;
}

#else

bool audio_read(struct audio *audio, const uint8_t *bytes, size_t size,
                const struct progress *progress, struct failure *failure)
{
    (void)bytes;
    (void)size;
    (void)progress;
    *audio = (struct audio){0};
    return FAIL(failure,
                "this is audio, and this build cannot read it: it was made without libsndfile");
}

#endif
