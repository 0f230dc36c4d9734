#include "repair/repair.h"

#include "repair/cures.h"
#include "repair/map_edits.h"
#include "repair/mends.h"
#include "repair/plan.h"
#include "repair/regrid.h"
#include "repair/rewrite.h"
#include "repair/sound_change.h"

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

/* Writes the mended song once, with every other edit. `input` may be NULL, or has chunks to keep.
 */
static bool write_song(struct workpiece *work, uint16_t format, const struct song *input)
{
    const struct song *song = work->song;
    struct workpiece written = *work;
    struct new_maps maps;
    bool is_written = new_maps_open(&maps, work) && plan_edits(&maps);

    written.owned = NULL;
    if (is_written) {
        const struct division division = maps.time.tempo.division;
        struct smf_writer file = smf_writer_start(
            format, division.is_smpte ? song->layout.division : division.ticks_per_quarter, false);

        is_written = rewrite_tracks(&maps, format, &file);
        if (input)
            copy_foreign_chunks(input, &file, work->changes);
        is_written = is_written && workpiece_take_file(&written, &file);
        text_free(&file.bytes);
    }
    if (is_written && (maps.retiming.moves.count > 0 || format != song->layout.format))
        is_written = sound_change_list(&written, song, &maps.retiming);
    new_maps_close(&maps);
    workpiece_close(work);
    *work = written;
    return is_written;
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

    const bool is_written =
        workpiece_take_file(&work, &alone) && mend_events(&work) && write_song(&work, 2, NULL);

    if (is_written) {
        track = work.song->tracks;
        smf_writer_set_division(file, work.song->layout.division);
        smf_add_track(file, track->file + track->start_offset,
                      track->end_offset - track->start_offset);
    }
    workpiece_close(&work);
    return is_written;
}

static bool write_sequences(struct workpiece *work, const struct song *input)
{
    struct smf_writer file = smf_writer_start(2, input->layout.division, false);
    bool is_written = true;

    for (size_t i = 0; i < work->song->file_track_count && is_written; i++)
        is_written = write_sequence(work, &work->song->file_tracks[i], &file);
    copy_foreign_chunks(input, &file, work->changes);
    is_written = is_written && workpiece_take_file(work, &file);
    text_free(&file.bytes);
    return is_written;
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

static bool edit_sequences(struct workpiece *work, const struct song *input)
{
    if (edit_list_find(work->edits, EDIT_FORMAT) || edits_change_maps(work->edits) ||
        edits_move_beats(work->edits))
        return FAIL_FOR(work->failure, CAUSE_SEVERAL_SEQUENCES,
                        "this format 2 file holds %zu songs", input->file_track_count);
    return write_sequences(work, input);
}

/* A mend can move ticks, so the other cures are those of the mended song. */
static bool edit_song(struct workpiece *work, struct edit_list *all, const struct edit_list *asked,
                      const struct song *input)
{
    if (!mend_events(work))
        return false;
    if (work->owned) {
        edit_list_free(all);
        if (!cures_gather(all, work, asked, CURES_WHERE_POSSIBLE))
            return false;
    }
    return write_song(work, new_format(input, all), input);
}

bool repair_song(struct repair *repair, const struct song *song, const struct edit_list *edits,
                 const struct progress *progress, struct failure *failure)
{
    const bool has_several =
        song->track_count < song->file_track_count && !edit_list_find(edits, EDIT_ONE_SEQUENCE);
    struct edit_list all = {0};
    struct workpiece work = {.song = song,
                             .edits = &all,
                             .changes = &repair->changes,
                             .progress = progress,
                             .failure = failure};

    *repair = (struct repair){0};

    bool is_whole = cures_gather(&all, &work, edits, CURES_OR_FAIL) && mend_lost_bytes(&work);

    change_list_count_damage(&repair->changes, work.song);
    is_whole = is_whole &&
               (has_several ? edit_sequences(&work, song) : edit_song(&work, &all, edits, song));
    if (is_whole) {
        repair->song = *work.owned;
        *work.owned = (struct song){0};
        change_list_end(&repair->changes, song, &repair->song);
        is_whole = !repair->changes.lines.is_cut || FAIL_NO_MEMORY(failure);
    }
    workpiece_close(&work);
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
