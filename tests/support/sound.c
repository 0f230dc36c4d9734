#include "support/sound.h"

#include "support/scratch.h"

enum {
    HEADER_BYTES = 44,
    LOUD = 400
};

static unsigned number_at(const uint8_t *bytes, size_t size)
{
    unsigned number = 0;

    while (size > 0)
        number = number << 8 | bytes[--size];
    return number;
}

struct recorded read_wav(const char *path)
{
    size_t size;
    const uint8_t *bytes = (const uint8_t *)file_contents(path, &size);

    EXPECT(size >= HEADER_BYTES && memcmp(bytes, "RIFF", 4) == 0);
    EXPECT(memcmp(bytes + 8, "WAVEfmt ", 8) == 0 && memcmp(bytes + 36, "data", 4) == 0);
    EXPECT(number_at(bytes + 20, 2) == 1 && number_at(bytes + 34, 2) == 16);
    EXPECT(number_at(bytes + 4, 4) == size - 8 && number_at(bytes + 40, 4) == size - HEADER_BYTES);

    struct recorded sound = {number_at(bytes + 24, 4), number_at(bytes + 22, 2)};

    sound.count = (size - HEADER_BYTES) / 2 / sound.channels;
    sound.levels = test_memory((sound.count + 1) * sizeof *sound.levels);
    for (size_t i = 0; i < sound.count * sound.channels; i++) {
        const int level = abs((int16_t)number_at(bytes + HEADER_BYTES + 2 * i, 2));

        sound.levels[i / sound.channels] = MAX(sound.levels[i / sound.channels], level);
    }
    return sound;
}

int loudest(const struct recorded *sound, double from_seconds, double to_seconds)
{
    int level = 0;

    for (size_t i = (size_t)(from_seconds * sound->rate);
         i < MIN(sound->count, (size_t)(to_seconds * sound->rate)); i++)
        level = MAX(level, sound->levels[i]);
    return level;
}

size_t find_onsets(const struct recorded *sound, double *seconds, size_t most)
{
    size_t count = 0;

    for (size_t i = 0, quiet_from = 0; i < sound->count && count < most; i++) {
        if (sound->levels[i] < LOUD)
            continue;
        if (i >= quiet_from)
            seconds[count++] = (double)i / sound->rate;
        quiet_from = i + sound->rate / 20;
    }
    return count;
}
