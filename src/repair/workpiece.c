#include "repair/workpiece.h"

bool workpiece_take_bytes(struct workpiece *work, struct text *bytes)
{
    struct song *song = bytes->is_cut ? NULL : malloc(sizeof *song);
    const bool is_open = song ? song_open_like(song, bytes, work->song, work->failure)
                              : FAIL_NO_MEMORY(work->failure);

    text_free(bytes);
    if (!is_open) {
        free(song);
        return false;
    }
    workpiece_close(work);
    work->song = work->owned = song;
    return true;
}

bool workpiece_take_file(struct workpiece *work, struct smf_writer *file)
{
    if (smf_writer_finish(file, work->failure))
        return workpiece_take_bytes(work, &file->bytes);
    text_free(&file->bytes);
    return false;
}

void workpiece_close(struct workpiece *work)
{
    if (work->owned)
        song_close(work->owned);
    free(work->owned);
    work->owned = NULL;
}

void workpiece_end_line(const struct workpiece *work)
{
    if (work->sequence != 0)
        text_format(&work->changes->lines, ", in sequence %u", work->sequence);
    text_add_char(&work->changes->lines, '\n');
}
