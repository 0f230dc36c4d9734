/* mutes.h - the tracks that are muted, or heard alone. Zeroed, all are heard. */
#pragma once

#include "base/text.h"
#include "smf/midi.h"

struct app;

enum mute_kind {
    MUTE,
    SOLO,
    MUTE_KIND_COUNT
};

struct mutes {
    uint64_t tracks[MUTE_KIND_COUNT][(SMF_MAX_TRACKS + 1) / 64]; /* a bit for each */
    uint32_t counts[MUTE_KIND_COUNT];
};

static inline bool mutes_has(const struct mutes *mutes, enum mute_kind kind, uint16_t track)
{
    return mutes->tracks[kind][track / 64] >> track % 64 & 1;
}

/* While any track is solo, the mutes do not count. */
static inline bool mutes_silence(const struct mutes *mutes, uint16_t track)
{
    return mutes->counts[SOLO] > 0 ? !mutes_has(mutes, SOLO, track) : mutes_has(mutes, MUTE, track);
}

/* For the selected track. */
void mutes_toggle(struct app *app, enum mute_kind kind);

/* "solo 3", "mute 2,4" or "mute 9 tracks"; nothing if all are heard. */
void mutes_add_summary(struct text *out, const struct mutes *mutes);
