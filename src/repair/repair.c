#include "repair/repair.h"

#include "repair/rewrite.h"

enum {
    SPARE_BRIDGES = 256
};

struct rebuild {
    const struct edit_list *edits;
    uint16_t format;
    struct smf_writer writer;
    struct change_list *changes;
    struct failure *failure;
};

/* The writer bridges a gap that no delta can hold, but a file of little else helps nobody. */
static bool gaps_are_bearable(const struct song *song, const struct retiming *retiming)
{
    uint128 bridges = 0;

    for (size_t i = 0; i < song->track_count; i++)
        bridges += retime(retiming, song->tracks[i].end_tick) / SMF_QUANTITY_MAX;
    return bridges <= (uint128)song->event_count + SPARE_BRIDGES;
}

/* `sequence` is the song's number in a format 2 file, or 0. */
static bool write_song(struct rebuild *rebuild, const struct song *song, uint32_t sequence)
{
    const struct retiming retiming = retiming_for(song, rebuild->edits);
    struct map_plan plan = {0};
    const struct rewrite rewrite = {song, rebuild->format, &retiming, &plan, rebuild->changes};

    if (!gaps_are_bearable(song, &retiming))
        return FAIL(rebuild->failure,
                    "the song would be too many ticks long; try a lower division");
    change_list_add_retiming(rebuild->changes, song, &retiming, sequence);

    const bool is_written =
        map_plan_make(&plan, song, &retiming, rebuild->edits, rebuild->changes, rebuild->failure) &&
        (rewrite_tracks(&rewrite, &rebuild->writer) || FAIL_NO_MEMORY(rebuild->failure));

    map_plan_free(&plan);
    return is_written;
}

/* Each is opened as a file of its own, since opening the whole file for each would be slow. */
static bool write_sequence(struct rebuild *rebuild, const struct song *file,
                           const struct track *track)
{
    struct smf_writer alone = smf_writer_start(2, file->layout.division, false);
    struct song song = {0};

    smf_add_track(&alone, track->file + track->start_offset,
                  track->events_end_offset - track->start_offset);

    const bool is_written = smf_writer_finish(&alone, rebuild->failure) &&
                            song_open_like(&song, &alone.bytes, file, rebuild->failure) &&
                            write_song(rebuild, &song, track->index + 1U);

    song_close(&song);
    text_free(&alone.bytes);
    return is_written;
}

static bool write_songs(struct rebuild *rebuild, const struct song *song)
{
    if (rebuild->format != 2 || song->file_track_count < 2)
        return write_song(rebuild, song, rebuild->format == 2 && song->track_count > 0);
    for (size_t i = 0; i < song->file_track_count; i++) {
        if (!write_sequence(rebuild, song, &song->file_tracks[i]))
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
            rebuild->changes->mended[FINDING_UNKNOWN_CHUNK] += i < song->file_track_count;
            offset += size;
        }
    }
}

static uint16_t new_format(const struct song *song, const struct edit_list *edits)
{
    const struct edit *format = edit_list_find(edits, EDIT_FORMAT);

    if (format)
        return (uint16_t)format->number;
    return song->layout.format == 2 && edit_list_find(edits, EDIT_ONE_SEQUENCE)
               ? 0
               : song->layout.format;
}

static bool needs_one_sequence(const struct edit_list *edits)
{
    return edit_list_find(edits, EDIT_FORMAT) || edit_list_find(edits, EDIT_SIGNATURE);
}

bool repair_song(struct repair *repair, const struct song *song, const struct edit_list *edits,
                 struct failure *failure)
{
    const struct edit *rescale = edit_list_find(edits, EDIT_DIVISION);
    const uint16_t division = rescale ? (uint16_t)rescale->number : song->layout.division;
    struct rebuild rebuild = {edits, new_format(song, edits), .changes = &repair->changes,
                              .failure = failure};

    *repair = (struct repair){0};
    if (song->track_count < song->file_track_count && needs_one_sequence(edits) &&
        !edit_list_find(edits, EDIT_ONE_SEQUENCE))
        return FAIL_FOR(failure, CAUSE_SEVERAL_SEQUENCES, "this format 2 file holds %zu songs",
                        song->file_track_count);
    rebuild.writer = smf_writer_start(rebuild.format, division, false);
    change_list_begin(&repair->changes, song, rebuild.format, division);

    bool is_whole = write_songs(&rebuild, song);

    if (is_whole) {
        copy_foreign_chunks(&rebuild, song);
        change_list_end(&repair->changes, song);
        is_whole = smf_writer_finish(&rebuild.writer, failure) &&
                   (!repair->changes.lines.is_cut || FAIL_NO_MEMORY(failure)) &&
                   song_open_like(&repair->song, &rebuild.writer.bytes, song, failure);
    }
    text_free(&rebuild.writer.bytes);
    if (!is_whole)
        repair_free(repair);
    return is_whole;
}

void repair_free(struct repair *repair)
{
    song_close(&repair->song);
    text_free(&repair->changes.lines);
}
