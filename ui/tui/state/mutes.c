#include "tui/state/mutes.h"

#include "describe/describe.h"
#include "tui/state/app.h"

enum {
    MOST_NAMED = 3
};

static uint16_t silenced_channels(const struct app *app)
{
    const struct song *song = app_song(app);
    uint16_t channels = 0;

    for (size_t i = 0; i < song->track_count; i++)
        channels |=
            mutes_silence(&app->mutes, song->tracks[i].index) ? song->tracks[i].channels : 0;
    return channels;
}

void mutes_toggle(struct app *app, enum mute_kind kind)
{
    static const char *const states[MUTE_KIND_COUNT][2] = {{"no longer muted", "muted"},
                                                           {"no longer solo", "solo"}};
    const struct panel *panel = app_focus(app);
    struct mutes *mutes = &app->mutes;
    struct text name = TEXT_ON_STACK(128);
    uint16_t track;

    if (!panel->ops->row_track || !panel->ops->row_track(app, panel->selected, &track)) {
        app_say(app, ROLE_NOTE,
                "Select a track first, in Tracks (4v) or by an event in the Timeline");
        return;
    }
    mutes->tracks[kind][track / 64] ^= UINT64_C(1) << track % 64;

    const bool is_set = mutes_has(mutes, kind, track);

    mutes->counts[kind] = is_set ? mutes->counts[kind] + 1 : mutes->counts[kind] - 1;
    if (!sound_is_of_other(app)) {
        playback_replan(app);
        sound_release(app, silenced_channels(app));
    }
    describe_track_name(&name, app_song(app), &app_song(app)->file_tracks[track]);
    app_say(app, ROLE_NOTE, "Track %u%s%s%s is %s", track + 1U, name.length > 0 ? " (" : "",
            text_string(&name), name.length > 0 ? ")" : "", states[kind][is_set]);
}

void mutes_add_summary(struct text *out, const struct mutes *mutes)
{
    const enum mute_kind kind = mutes->counts[SOLO] > 0 ? SOLO : MUTE;
    const uint32_t count = mutes->counts[kind];

    if (count == 0)
        return;
    text_add(out, kind == SOLO ? "solo" : "mute");
    if (count > MOST_NAMED) {
        text_format(out, " %u tracks", count);
        return;
    }
    for (uint32_t track = 0, named = 0; named < count; track++) {
        if (mutes_has(mutes, kind, (uint16_t)track))
            text_format(out, "%c%u", named++ == 0 ? ' ' : ',', track + 1);
    }
}
