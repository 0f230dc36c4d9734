#include "check/repair.h"

#include "check/repair_summary.h"
#include "check/track_rewrite.h"

enum {
    SPARE_BRIDGES = 256
};

struct rebuild {
    const struct repair_options *options;
    uint16_t format;
    struct smf_writer writer;
    struct repair *repair;
    struct failure *failure;
};

static bool write_tracks(struct track_rewrite job, uint16_t format)
{
    const struct song *song = job.song;
    const bool splits = format == 1 && song->layout.format != 1 && song->track_count == 1;

    job.track_count = format == 0 ? song->track_count : MIN(song->track_count, 1);
    job.channels = splits ? 0 : ALL_CHANNELS;
    if (!track_rewrite_run(&job))
        return false;
    job.plan = NULL;
    job.takes_the_rest = !splits;
    for (unsigned channel = 0; splits && channel < MIDI_CHANNELS; channel++) {
        job.channels = (uint16_t)(song->channels & 1U << channel);
        if (job.channels != 0 && !track_rewrite_run(&job))
            return false;
    }
    for (size_t i = job.track_count; i < song->track_count; i++) {
        job.tracks = &song->tracks[i];
        if (!track_rewrite_run(&job))
            return false;
    }
    return true;
}

/* The writer bridges a gap that no delta can hold, but a file of little else helps nobody. */
static bool gaps_are_bearable(const struct song *song, const struct retiming *retiming)
{
    uint128 bridges = 0;

    for (size_t i = 0; i < song->track_count; i++)
        bridges += retime(retiming, song->tracks[i].end_tick) / SMF_QUANTITY_MAX;
    return bridges <= (uint128)song->event_count + SPARE_BRIDGES;
}

static bool write_sequence(struct rebuild *rebuild, const struct song *song)
{
    const struct retiming retiming = retiming_for(song, rebuild->options);
    struct map_plan plan = {0};
    const struct track_rewrite job = {
        .song = song,
        .tracks = song->tracks,
        .takes_the_rest = true,
        .plan = &plan,
        .retiming = &retiming,
        .writer = &rebuild->writer,
        .repair = rebuild->repair,
    };

    if (!gaps_are_bearable(song, &retiming))
        return FAIL(rebuild->failure,
                    "the song would be too many ticks long; try a lower division");
    repair_summary_add_retiming(rebuild->repair, song, &retiming, rebuild->format == 2);

    const bool is_written =
        map_plan_make(&plan, song, &retiming, rebuild->options, rebuild->repair,
                      rebuild->failure) &&
        (write_tracks(job, rebuild->format) || FAIL_NO_MEMORY(rebuild->failure));

    map_plan_free(&plan);
    return is_written;
}

static bool read_time_map(struct time_map *time, const struct track *track,
                          struct division division)
{
    struct track_reader reader = track_start(track);
    struct event event;

    while (track_read(track, &reader, &event)) {
        struct map_event stored = {.tick = event.tick, .offset = event.offset};

        if (event.type == EVENT_TEMPO)
            stored.us_per_quarter = event_tempo(&event);
        else if (event.type == EVENT_TIME_SIGNATURE)
            stored.signature = signature_read(event.data, event.data_size);
        else
            continue;
        if (!ARRAY_PUSH(&time->stored[event.type == EVENT_TEMPO ? MAP_TEMPO : MAP_SIGNATURE],
                        stored))
            return false;
    }
    return time_map_build(time, division);
}

/* Opening the file again for each would scan all of it each time. */
static bool write_other_sequence(struct rebuild *rebuild, const struct song *song,
                                 const struct track *track)
{
    struct song other = *song;

    other.tracks = track;
    other.time = (struct time_map){0};
    other.event_count = track->event_count;
    other.note_count = track->note_count;
    other.end_tick = track->end_tick;
    other.first_note_tick = track->first_note_tick;
    other.last_note_end_tick = track->last_note_end_tick;
    other.channels = track->channels;

    const bool is_written = read_time_map(&other.time, track, song->time.tempo.division)
                                ? write_sequence(rebuild, &other)
                                : FAIL_NO_MEMORY(rebuild->failure);

    time_map_free(&other.time);
    return is_written;
}

static bool write_sequences(struct rebuild *rebuild, const struct song *song)
{
    if (rebuild->format != 2 || song->file_track_count < 2)
        return write_sequence(rebuild, song);
    for (size_t i = 0; i < song->file_track_count; i++) {
        if (!write_other_sequence(rebuild, song, &song->file_tracks[i]))
            return false;
    }
    return true;
}

/* They may matter to the program that wrote them, and after the last track they trouble no other.
 */
static void copy_foreign_chunks(struct rebuild *rebuild, const struct song *song)
{
    const struct chunk_area area = {song->file.bytes, song->layout.container.end};

    for (size_t i = 0; i <= song->file_track_count; i++) {
        uint32_t offset = i == 0 ? song->layout.header_end : song->file_tracks[i - 1].end_offset;

        while (chunk_is_foreign(&area, offset)) {
            const uint32_t size = CHUNK_HEADER_BYTES + big_endian(area.bytes + offset + 4, 4);

            text_add_bytes(&rebuild->writer.bytes, (const char *)area.bytes + offset, size);
            rebuild->repair->mended[FINDING_UNKNOWN_CHUNK] += i < song->file_track_count;
            offset += size;
        }
    }
}

static uint16_t new_format(const struct song *song, const struct repair_options *options)
{
    if (options->format != REPAIR_SAME_FORMAT)
        return options->format == REPAIR_FORMAT_1;
    return song->layout.format == 2 && options->takes_one_sequence ? 0 : song->layout.format;
}

bool repair_song(struct repair *repair, const struct song *song,
                 const struct repair_options *options, struct failure *failure)
{
    const uint16_t division =
        options->ticks_per_quarter != 0 ? options->ticks_per_quarter : song->layout.division;
    struct rebuild rebuild = {options, new_format(song, options), .repair = repair,
                              .failure = failure};

    *repair = (struct repair){0};
    if (song->track_count < song->file_track_count && !options->takes_one_sequence &&
        (options->format != REPAIR_SAME_FORMAT || options->signature_count > 0))
        return FAIL(failure, "this format 2 file holds %zu songs; choose one with --sequence",
                    song->file_track_count);
    rebuild.writer = smf_writer_start(rebuild.format, division, false);
    repair_summary_begin(repair, song, rebuild.format, division);

    bool is_whole = write_sequences(&rebuild, song);

    if (is_whole) {
        copy_foreign_chunks(&rebuild, song);
        repair_summary_end(repair, song);
        is_whole = smf_writer_finish(&rebuild.writer, failure) &&
                   (!repair->other_changes.is_cut || FAIL_NO_MEMORY(failure));
    }
    repair->bytes = rebuild.writer.bytes;
    if (!is_whole)
        repair_free(repair);
    return is_whole;
}

void repair_free(struct repair *repair)
{
    text_free(&repair->bytes);
    text_free(&repair->other_changes);
}
