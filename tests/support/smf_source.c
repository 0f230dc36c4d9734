#include "support/smf_source.h"

#include "support/smf_track.h"

struct assembly {
    struct words words;
    struct text *file;

    size_t track_count_offset; /* of the header's count, if it is to be filled in; else 0 */
    int64_t track_count;

    bool is_in_track;
    struct source_track track;
    size_t track_length_offset;
    bool length_is_stated;
    int64_t length; /* as stated, or else what to add to the true one */
};

static void patch(struct text *file, size_t offset, int64_t value, unsigned byte_count)
{
    const size_t length = file->length;

    file->length = offset;
    source_add_big_endian(file, value, byte_count);
    file->length = length;
}

static void finish_track(struct assembly *assembly)
{
    struct text *file = assembly->file;
    const size_t start = file->length;

    if (!assembly->is_in_track)
        return;
    source_track_finish(&assembly->track, file);
    patch(file, assembly->track_length_offset,
          assembly->length + (assembly->length_is_stated ? 0 : (int64_t)(file->length - start)), 4);
    if (assembly->track_count_offset != 0)
        patch(file, assembly->track_count_offset, ++assembly->track_count, 2);
    assembly->is_in_track = false;
}

static int64_t read_division(struct words *words)
{
    if (!words_take(words, "smpte"))
        return words_number(words, 0, UINT16_MAX);
    const int64_t frames_per_second = words_number(words, 1, 128);

    return (256 - frames_per_second) * 256 + words_number(words, 0, 255);
}

static void read_header(struct assembly *assembly)
{
    struct words *words = &assembly->words;
    struct text *file = assembly->file;
    const int64_t format = words_number(words, 0, UINT16_MAX);
    const int64_t division = read_division(words);
    const bool count_is_stated = words_take_mark(words, "tracks=");
    const int64_t count = count_is_stated ? words_number(words, 0, UINT16_MAX) : 0;

    text_add(file, "MThd");
    source_add_big_endian(
        file, words_take_mark(words, "length=") ? words_number(words, 0, UINT32_MAX) : 6, 4);
    source_add_big_endian(file, format, 2);
    assembly->track_count_offset = count_is_stated ? 0 : file->length;
    assembly->track_count = 0;
    source_add_big_endian(file, count, 2);
    source_add_big_endian(file, division, 2);
}

static void read_track(struct assembly *assembly)
{
    struct words *words = &assembly->words;

    assembly->is_in_track = true;
    assembly->track.uses_running_status = words_take(words, "running");
    assembly->track.needs_no_end = words_take(words, "no-end");
    assembly->length = 0;
    assembly->length_is_stated = false;
    if (words_take_mark(words, "length=")) {
        assembly->length_is_stated = *words->next != '+' && *words->next != '-';
        assembly->length = words_number(words, INT32_MIN, UINT32_MAX);
    }
    text_add(assembly->file, "MTrk");
    assembly->track_length_offset = assembly->file->length;
    source_add_big_endian(assembly->file, 0, 4);
}

static void read_bytes(struct assembly *assembly)
{
    words_bytes(&assembly->words, assembly->file);
}

static void read_cut(struct assembly *assembly)
{
    struct text *file = assembly->file;

    file->length -= (size_t)words_number(&assembly->words, 0, (int64_t)file->length);
}

static void read_statement(struct assembly *assembly)
{
    static const struct {
        const char *word;
        void (*read)(struct assembly *assembly);
    } statements[] = {
        {"header", read_header}, {"track", read_track}, {"bytes", read_bytes}, {"cut", read_cut}};

    for (size_t i = 0; i < COUNT_OF(statements); i++) {
        if (words_take(&assembly->words, statements[i].word)) {
            finish_track(assembly);
            statements[i].read(assembly);
            return;
        }
    }
    if (assembly->is_in_track)
        source_track_read(&assembly->track, &assembly->words);
    else
        words_fail(&assembly->words, "header, track, bytes or cut");
}

bool smf_source_assemble(const char *source, struct text *file, struct failure *failure)
{
    struct assembly assembly = {.words = {.next = source, .line = 1, .failure = failure},
                                .file = file};

    do {
        if (words_remain(&assembly.words))
            read_statement(&assembly);
    } while (words_next_statement(&assembly.words));
    finish_track(&assembly);
    return !assembly.words.has_failed && (!file->is_cut || FAIL_NO_MEMORY(failure));
}
