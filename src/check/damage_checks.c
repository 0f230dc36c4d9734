#include "check/damage_checks.h"

#include "check/damage_text.h"
#include "check/lost_byte.h"

/* details: an index into the song's damage, and the offset of a lost byte that explains it, or 0.
 */
static void word_damage(struct text *out, const struct song *song, const struct finding *finding)
{
    const struct damage *damage = &song->damage.kept.items[finding->details[0]];

    damage_add_message(out, song, damage);
    text_add(out, ". ");
    if (finding->details[1] == 0)
        damage_add_sequel(out, damage);
    else
        text_format(out,
                    "One lost byte, just before byte %u, explains this: from there the track is "
                    "read out of step. `fix` puts back the byte that fits best.",
                    (unsigned)finding->details[1]);
}

static struct finding finding_of(const struct song *song, size_t index)
{
    const struct damage *damage = &song->damage.kept.items[index];
    struct finding finding = {
        .code = damage_finding_code(damage->kind),
        .track_number = damage->track_number,
        .offset = damage->offset,
        .size = damage->size,
        .tick = damage->has_tick ? damage->tick : 0,
        .has_offset = true,
        .has_tick = damage->has_tick,
        .wording = word_damage,
        .details = {index},
    };

    if (damage->kind == DAMAGE_TRUNCATED && damage->track_number != 0) {
        const struct track *track = &song->file_tracks[damage->track_number - 1];

        finding.has_tick = song_has_track(song, track);
        finding.tick = finding.has_tick ? track->end_tick : 0;
    }
    return finding;
}

void check_damage(struct finding_log *log, const struct song *song)
{
    const struct lost_bytes lost = lost_bytes_find(song);

    for (size_t i = 0; i < song->damage.kept.count; i++) {
        struct finding finding = finding_of(song, i);

        for (size_t j = 0; j < lost.count; j++) {
            if (lost.items[j].track + 1U == finding.track_number &&
                damage_follows_lost_byte(song->damage.kept.items[i].kind))
                finding.details[1] = lost.items[j].offset;
        }
        finding_log_add(log, finding);
    }
    for (enum damage_kind kind = 0; kind < DAMAGE_KIND_COUNT; kind++) {
        if (song->damage.counts[kind] > DAMAGE_KEPT_PER_KIND)
            log->counts[damage_finding_code(kind)] +=
                song->damage.counts[kind] - DAMAGE_KEPT_PER_KIND;
    }
}
