/* workpiece.h - the song under repair. A mend of its events writes a new file, which takes the old
 * one's place. All other edits are written together, at the end.
 */
#pragma once

#include "base/progress.h"
#include "repair/change_list.h"
#include "repair/edit.h"
#include "smf/writer.h"

struct workpiece {
    const struct song *song;
    struct song *owned; /* `song`, once it has been written again */
    const struct edit_list *edits;
    uint32_t sequence; /* the number to name the song by in a format 2 file, or 0 */
    struct change_list *changes;
    const struct progress *progress;
    struct failure *failure;
};

enum repair_stage {
    REPAIR_FINDING_CURES,
    REPAIR_MENDING,
    REPAIR_PLANNING,
    REPAIR_WRITING,
    REPAIR_HEARING_OLD,
    REPAIR_HEARING_NEW,
    REPAIR_STAGE_COUNT
};

static inline struct progress workpiece_progress(const struct workpiece *work,
                                                 enum repair_stage stage)
{
    return progress_part(work->progress, stage, stage + 1, REPAIR_STAGE_COUNT);
}

/* These two free what they are given. */
bool workpiece_take_bytes(struct workpiece *work, struct text *bytes);
bool workpiece_take_file(struct workpiece *work, struct smf_writer *file);

void workpiece_close(struct workpiece *work);

/* Ends the line that has been written to the list of changes. */
void workpiece_end_line(const struct workpiece *work);
