/* scan.h - the one pass over every event that opening a file costs. */
#pragma once

#include "base/progress.h"
#include "smf/layout.h"
#include "timeline/harvest.h"
#include "timeline/track.h"

/* Indexes each track of the layout into `tracks`, in parallel on a large file, and adds what it
 * finds to `harvest`. In format 2 only the track `sequence_index` gives tempos and signatures.
 * False if it was stopped. */
bool scan_tracks(const struct buffer *file, const struct smf_layout *layout, size_t sequence_index,
                 struct track *tracks, struct harvest *harvest, const struct progress *progress);
