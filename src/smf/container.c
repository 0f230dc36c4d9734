#include "smf/container.h"

#include <ctype.h>
#include <string.h>

#include "base/array.h"
#include "base/text.h"

enum {
    RIFF_HEADER_BYTES = 12,
    MACBINARY_HEADER_BYTES = 128,
    MACBINARY_FORK_LENGTH_OFFSET = 83,
    MACBINARY_LONGEST_NAME = 63,
    SMF_HEADER_BYTES = 14,
    TEXT_SAMPLE_BYTES = 1024
};

struct foreign_format {
    uint32_t offset;
    const char *magic;
    const char *description;
};

/* These are refused even when an MThd lies inside: the user should unpack the file they mean. */
static const struct foreign_format archives[] = {
    {0, "\x1F\x8B\x08", "gzip data"},
    {0, "PK\x03\x04", "a zip archive; unpack it with unzip"},
    {0, "Rar!\x1A", "a RAR archive; unpack it first"},
    {0, "7z\xBC\xAF", "a 7-Zip archive; unpack it first"},
    {0,
     "\375"
     "7zXZ",
     "xz data; unpack it with unxz"},
    {257, "ustar", "a tar archive; unpack it with tar"},
};

static const struct foreign_format other_formats[] = {
    {0, "\xF0", "raw SysEx, which holds no timing"},
    {0, "MTrk", "a MIDI track that has lost its MThd header"},
    {8, "RMID", "an RMID wrapper with no MIDI data in it"},
    {8, "WAVE", "WAV audio"},
    {8, "sfbk", "a SoundFont"},
    {8, "XDIR", "an XMIDI file; convert it first"},
    {0, "MUS\x1A", "a DMX MUS file; convert it first"},
    {0, "MMMD", "a SMAF ringtone; convert it first"},
    {0, "ID3", "MP3 audio"},
    {0, "OggS", "Ogg audio"},
    {0, "fLaC", "FLAC audio"},
    {0, "%PDF", "a PDF document"},
    {0, "\x89PNG", "a PNG image"},
    {0, "\177ELF", "a program"},
    {0, "version https://git-lfs", "a Git LFS pointer; fetch the file with git lfs pull"},
};

const char *container_name(enum container_kind kind)
{
    static const char *const names[] = {
        [CONTAINER_SMF] = "smf",
        [CONTAINER_RMID] = "rmid",
        [CONTAINER_MACBINARY] = "macbinary",
    };

    return names[kind];
}

static bool has_magic(const struct buffer *file, uint64_t offset, const char *magic)
{
    return offset + strlen(magic) <= file->size &&
           memcmp(file->bytes + offset, magic, strlen(magic)) == 0;
}

static const char *match_format(const struct buffer *file, const struct foreign_format *formats,
                                size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (has_magic(file, formats[i].offset, formats[i].magic))
            return formats[i].description;
    }
    return NULL;
}

/* Comments, and then a line such as "**kern". */
static bool is_humdrum(const char *sample)
{
    const char *header = sample[0] == '!' ? strstr(sample, "\n**") : NULL;

    header = header ? header + 1 : sample;
    return strncmp(header, "**", 2) == 0 && islower((unsigned char)header[2]);
}

static const char *match_text(const struct buffer *file)
{
    char sample[TEXT_SAMPLE_BYTES + 1] = {0};

    for (uint32_t i = 0; i < MIN(file->size, TEXT_SAMPLE_BYTES); i++) {
        if (file->bytes[i] < ' ' && !isspace(file->bytes[i]))
            return NULL;
        sample[i] = (char)file->bytes[i];
    }
    if (strcasestr(sample, "<html") || strcasestr(sample, "<!doctype html"))
        return "an HTML page, as a failed download leaves";
    if (strstr(sample, "\"**ratio\"") || strstr(sample, "\"**drum\""))
        return "a Ratioscore with its tokens in quotes; save it with tabs and no quotes";
    if (is_humdrum(sample))
        return "Humdrum text with no **ratio or **drum spine, which a Ratioscore needs";
    if (strstr(sample, "<score-") || strstr(sample, "MusicXML"))
        return "MusicXML; export it as MIDI";
    return strstr(sample, "<?xml") ? "XML text" : "plain text";
}

static bool refuse(const struct buffer *file, const char *description, struct failure *failure)
{
    struct text start = TEXT_ON_STACK(40);

    if (file->size == 0)
        return FAIL(failure, "not a MIDI file: it is empty");
    if (!description)
        description = match_format(file, other_formats, COUNT_OF(other_formats));
    if (!description)
        description = match_text(file);
    if (description)
        return FAIL(failure, "not a MIDI file: it looks like %s", description);
    text_add_hex_start(&start, file->bytes, file->size, 8);
    return FAIL(failure, "not a MIDI file: it has no MThd header, and begins %s",
                text_string(&start));
}

/* A wrapper's length is believed when it ends where a track does, or no track ends after it. */
static uint32_t wrapped_end(const struct buffer *file, uint32_t start, uint32_t stated_size)
{
    static const char end_of_track[] = {'\xFF', '\x2F', '\0'};
    const size_t tail = sizeof end_of_track;

    if (stated_size < SMF_HEADER_BYTES || stated_size > file->size - start)
        return file->size;

    const uint32_t end = start + stated_size;
    const uint8_t *found =
        memmem(file->bytes + end - tail, file->size - end + tail, end_of_track, tail);

    return !found || found + tail == file->bytes + end ? end : file->size;
}

static bool find_rmid(const struct buffer *file, struct container *container)
{
    if (!has_magic(file, 0, "RIFF") || !has_magic(file, 8, "RMID"))
        return false;
    for (uint64_t chunk = RIFF_HEADER_BYTES; chunk + 8 <= file->size;) {
        const uint32_t body = (uint32_t)chunk + 8;
        const uint32_t size = (uint32_t)little_endian(file->bytes + chunk + 4, 4);

        if (has_magic(file, chunk, "data") && has_magic(file, body, "MThd")) {
            *container = (struct container){CONTAINER_RMID, body, wrapped_end(file, body, size)};
            return true;
        }
        chunk = (uint64_t)body + size + size % 2;
    }
    return false;
}

static bool find_macbinary(const struct buffer *file, struct container *container)
{
    const uint32_t start = MACBINARY_HEADER_BYTES;

    if (!has_magic(file, start, "MThd") || file->bytes[0] != 0 || file->bytes[1] == 0 ||
        file->bytes[1] > MACBINARY_LONGEST_NAME)
        return false;

    const uint32_t size = big_endian(file->bytes + MACBINARY_FORK_LENGTH_OFFSET, 4);

    *container = (struct container){CONTAINER_MACBINARY, start, wrapped_end(file, start, size)};
    return true;
}

bool container_find(const struct buffer *file, struct container *container, struct failure *failure)
{
    /* With the top of its length, so that a text that mentions MThd is not taken for a file. */
    static const char header[] = {'M', 'T', 'h', 'd', 0, 0, 0};

    *container = (struct container){CONTAINER_SMF, 0, file->size};
    if (has_magic(file, 0, "MThd") || find_rmid(file, container) || find_macbinary(file, container))
        return true;

    const char *archive = match_format(file, archives, COUNT_OF(archives));
    const uint8_t *found =
        memmem(file->bytes, MIN(file->size, BUFFER_PREVIEW_BYTES), header, sizeof header);

    if (archive || !found)
        return refuse(file, archive, failure);
    container->start = (uint32_t)(found - file->bytes);
    return true;
}
