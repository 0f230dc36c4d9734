#include "evidence/evidence.h"

#include "evidence/audio_file.h"
#include "smf/writer.h"
#include "table/plain_text.h"

enum {
    CLOCK_TICKS_PER_QUARTER = 25000
};

const char *const evidence_kind_names[EVIDENCE_KIND_COUNT] = {"song", "list", "audio"};

static bool open_clock(struct song *song, int64_t length_us, struct failure *failure)
{
    struct smf_writer writer = smf_writer_start(0, CLOCK_TICKS_PER_QUARTER, false);

    smf_begin_track(&writer);
    smf_write_tempo(&writer, 0, CLOCK_TICKS_PER_QUARTER);
    smf_end_track(&writer, (uint64_t)length_us);

    const bool is_open = smf_writer_finish(&writer, failure) &&
                         song_open_bytes(song, writer.bytes.bytes, writer.bytes.length,
                                         &(struct song_options){0}, failure);

    text_free(&writer.bytes);
    return is_open;
}

static bool open_audio(struct evidence *evidence, const uint8_t *bytes, size_t size,
                       const struct progress *progress, struct failure *failure)
{
    const struct progress reading = progress_part(progress, 0, 1, 2);
    const struct progress analysing = progress_part(progress, 1, 2, 2);
    struct audio audio;

    evidence->kind = EVIDENCE_AUDIO;
    if (!audio_read(&audio, bytes, size, &reading, failure))
        return false;

    const bool is_found = attacks_find(&evidence->attacks, &audio, &analysing, failure);

    audio_free(&audio);
    return is_found &&
           open_clock(&evidence->song,
                      (int64_t)(evidence->attacks.seconds * MICROSECONDS_PER_SECOND), failure);
}

static bool open_list(struct evidence *evidence, const uint8_t *bytes, size_t size,
                      const struct list_options *options, struct failure *failure)
{
    const struct time_list *list = &evidence->list;
    int64_t last_us = 0;

    evidence->kind = EVIDENCE_LIST;
    if (!time_list_read(&evidence->list, bytes, size, options, failure))
        return false;
    for (size_t i = 0; i < list->notes.count; i++)
        last_us = MAX(last_us, MAX(list->notes.items[i].start_us, list->notes.items[i].end_us));
    return open_clock(&evidence->song, last_us, failure);
}

static bool open_any(struct evidence *evidence, const uint8_t *bytes, size_t size,
                     const struct song *original, const struct evidence_options *options,
                     const struct progress *progress, struct failure *failure)
{
    const struct list_options list_options = {
        .has_unit = options->has_unit,
        .unit = options->unit,
        .samples_per_second = options->song.samples_per_second,
        .song_seconds = original ? ratio_approximate(song_end(original).seconds) : 0,
    };
    struct failure as_song;

    if (audio_is_likely(bytes, size))
        return open_audio(evidence, bytes, size, progress, failure);
    if (song_open_bytes(&evidence->song, bytes, size, &options->song, failure))
        return true;
    if (size == 0 || !plain_text_is_likely(bytes, size))
        return false;
    as_song = *failure;
    if (open_list(evidence, bytes, size, &list_options, failure))
        return true;
    if (failure->cause == CAUSE_NOT_A_LIST) {
        const struct failure as_list = *failure;

        failure_set(failure, "%s; as a list of notes, %s", as_song.message, as_list.message);
        failure->cause = CAUSE_NOT_A_LIST;
    }
    return false;
}

bool evidence_open_bytes(struct evidence *evidence, const uint8_t *bytes, size_t size,
                         const struct song *original, const struct evidence_options *options,
                         const struct progress *progress, struct failure *failure)
{
    *evidence = (struct evidence){0};
    if (open_any(evidence, bytes, size, original, options, progress, failure))
        return true;
    evidence_close(evidence);
    return false;
}

static bool begins_like_evidence(const struct buffer *start, struct failure *failure)
{
    return audio_is_likely(start->bytes, start->size) ||
           plain_text_is_likely(start->bytes, start->size) || packing_may_hold_song(start, failure);
}

bool evidence_open(struct evidence *evidence, const char *path, const struct song *original,
                   const struct evidence_options *options, const struct progress *progress,
                   struct failure *failure)
{
    struct buffer file;

    *evidence = (struct evidence){0};
    if (!buffer_load(&file, path, begins_like_evidence, failure))
        return false;

    const bool is_open =
        evidence_open_bytes(evidence, file.bytes, file.size, original, options, progress, failure);

    buffer_free(&file);
    return is_open;
}

void evidence_close(struct evidence *evidence)
{
    song_close(&evidence->song);
    time_list_free(&evidence->list);
    attacks_free(&evidence->attacks);
    *evidence = (struct evidence){0};
}

struct ratio evidence_usual_within(const struct evidence *evidence)
{
    return ratio_of(evidence->kind == EVIDENCE_AUDIO ? 20 : 2, 1000);
}
