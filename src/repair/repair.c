#include "repair/repair.h"

#include "repair/cures.h"
#include "repair/map_edits.h"
#include "repair/mends.h"
#include "repair/regrid.h"
#include "repair/steps.h"

static bool write_song(struct workpiece *work, uint16_t format, struct smf_writer *file)
{
    if (!mend_events(work) || !run_steps(work, format))
        return false;
    smf_writer_set_division(file, work->song->layout.division);
    for (size_t i = 0; i < work->song->track_count; i++) {
        const struct track *track = &work->song->tracks[i];

        smf_add_track(file, track->file + track->start_offset,
                      track->end_offset - track->start_offset);
    }
    return true;
}

/* Each is opened as a file of its own, since opening the whole file for each would be slow. */
static bool write_sequence(const struct workpiece *whole, const struct track *track,
                           struct smf_writer *file)
{
    struct smf_writer alone = smf_writer_start(2, whole->song->layout.division, false);
    struct workpiece work = *whole;

    work.owned = NULL;
    work.sequence = track->index + 1U;
    smf_add_track(&alone, track->file + track->start_offset,
                  track->events_end_offset - track->start_offset);

    const bool is_written = workpiece_take_file(&work, &alone) && write_song(&work, 2, file);

    workpiece_close(&work);
    return is_written;
}

static bool write_songs(struct workpiece *work, uint16_t format, struct smf_writer *file)
{
    if (format != 2 || work->song->file_track_count < 2)
        return write_song(work, format, file);
    for (size_t i = 0; i < work->song->file_track_count; i++) {
        if (!write_sequence(work, &work->song->file_tracks[i], file))
            return false;
    }
    return true;
}

/* They may matter to the program that wrote them, and after the last track they trouble no other.
 */
static void copy_foreign_chunks(const struct song *song, struct smf_writer *file,
                                struct change_list *changes)
{
    const struct chunk_area area = {song->file.bytes, song->layout.container.end};

    for (size_t i = 0; i <= song->file_track_count; i++) {
        uint32_t offset = i == 0 ? song->layout.header_end : song->file_tracks[i - 1].end_offset;

        while (chunk_is_foreign(&area, offset)) {
            const uint32_t size = CHUNK_HEADER_BYTES + big_endian(area.bytes + offset + 4, 4);

            text_add_bytes(&file->bytes, (const char *)area.bytes + offset, size);
            changes->mended[FINDING_UNKNOWN_CHUNK] += i < song->file_track_count;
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

static bool is_same_file(const struct buffer *file, const struct text *bytes)
{
    return file->size == bytes->length && memcmp(file->bytes, bytes->bytes, file->size) == 0;
}

static bool write_file(struct repair *repair, const struct song *song,
                       const struct edit_list *edits, struct failure *failure)
{
    const struct edit *rescale = edit_list_find(edits, EDIT_DIVISION);
    const uint16_t division = rescale ? (uint16_t)rescale->number : song->layout.division;
    const uint16_t format = new_format(song, edits);
    struct change_list *changes = &repair->changes;
    struct workpiece work = {.song = song, .edits = edits, .changes = changes, .failure = failure};
    struct smf_writer file = smf_writer_start(format, division, false);

    change_list_begin(changes, song, format, division);

    bool is_whole = mend_lost_bytes(&work);

    change_list_count_damage(changes, work.song, format);
    if (is_whole && write_songs(&work, format, &file)) {
        copy_foreign_chunks(song, &file, changes);
        change_list_end(changes, song);
        is_whole = smf_writer_finish(&file, failure) &&
                   song_open_like(&repair->song, &file.bytes, song, failure);
    } else {
        is_whole = false;
    }
    if (is_whole && change_list_is_empty(changes) && !is_same_file(&song->file, &file.bytes))
        text_add(&changes->lines, "store the same events in other bytes, such as shorter deltas\n");
    workpiece_close(&work);
    text_free(&file.bytes);
    return is_whole && (!changes->lines.is_cut || FAIL_NO_MEMORY(failure));
}

bool repair_song(struct repair *repair, const struct song *song, const struct edit_list *edits,
                 const struct progress *progress, struct failure *failure)
{
    struct edit_list all = {0};

    *repair = (struct repair){0};

    const bool is_whole =
        cures_expand(&all, song, edits, failure) &&
        (progress_report(progress, 1, 2) || FAIL_STOPPED(failure)) &&
        (song->track_count == song->file_track_count || edit_list_find(&all, EDIT_ONE_SEQUENCE) ||
         !(edit_list_find(&all, EDIT_FORMAT) || edits_change_maps(&all) ||
           edits_move_beats(&all)) ||
         FAIL_FOR(failure, CAUSE_SEVERAL_SEQUENCES, "this format 2 file holds %zu songs",
                  song->file_track_count)) &&
        write_file(repair, song, &all, failure);

    edit_list_free(&all);
    if (!is_whole)
        repair_free(repair);
    return is_whole;
}

void repair_free(struct repair *repair)
{
    song_close(&repair->song);
    text_free(&repair->changes.lines);
}
