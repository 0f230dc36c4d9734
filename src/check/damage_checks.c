#include "check/damage_checks.h"

/* `sequel` follows the bare fact with its consequence or its likely cause. */
static const struct {
    enum finding_code code;
    const char *sequel;
} kinds[DAMAGE_KIND_COUNT] = {
    [DAMAGE_LEADING_BYTES] = {FINDING_LEADING_BYTES,
                              "Most players refuse the file. Did a download add a header?"},
    [DAMAGE_TRAILING_BYTES] = {FINDING_TRAILING_BYTES,
                               "Padding, or what is left of a longer file?"},
    [DAMAGE_UNKNOWN_CHUNK] = {FINDING_UNKNOWN_CHUNK,
                              "It is legal, but simple players take it for a track."},
    [DAMAGE_BYTES_BETWEEN_CHUNKS] = {FINDING_CHUNK_LENGTH,
                                     "Most players lose every later track. Is the chunk before "
                                     "longer than it claims?"},
    [DAMAGE_HEADER_CUT] = {FINDING_TRUNCATED, "There is nothing to play. Did a copy stop early?"},
    [DAMAGE_HEADER_LENGTH] = {FINDING_CHUNK_LENGTH,
                              "A player that believes it misses the first track. Was it stored "
                              "low byte first?"},
    [DAMAGE_BAD_FORMAT] = {FINDING_BAD_FORMAT,
                           "Most players refuse the file. Was it stored low byte first?"},
    [DAMAGE_BAD_DIVISION] = {FINDING_BAD_DIVISION,
                             "Every time shown is a guess. Was the header never filled in?"},
    [DAMAGE_TRACK_COUNT] = {FINDING_TRACK_COUNT,
                            "Players that trust the header drop tracks or refuse the file. Was "
                            "the count written before the tracks were?"},
    [DAMAGE_FORMAT_0_TRACKS] = {FINDING_FORMAT_0_TRACKS,
                                "Some players play only the first. Does the exporter always "
                                "write 0?"},
    [DAMAGE_CHUNK_HEADER_CUT] = {FINDING_TRUNCATED, "That track is lost. Did a copy stop early?"},
    [DAMAGE_TRUNCATED] = {FINDING_TRUNCATED, "The rest is lost. Did a copy stop early?"},
    [DAMAGE_CHUNK_LENGTH] = {FINDING_CHUNK_LENGTH,
                             "A player that believes it loses events or later tracks. Did the "
                             "exporter miscount?"},
    [DAMAGE_EVENT_CUT] = {FINDING_CHUNK_LENGTH,
                          "Whatever those bytes held is lost. Is the event's own length wrong?"},
    [DAMAGE_MISSING_END_OF_TRACK] = {FINDING_MISSING_END_OF_TRACK,
                                     "Some players read on into what follows. Did the exporter "
                                     "leave out FF 2F 00?"},
    [DAMAGE_AFTER_END_OF_TRACK] = {FINDING_AFTER_END_OF_TRACK,
                                   "Some players do play them. Were events added to a finished "
                                   "track?"},
    [DAMAGE_RUNNING_STATUS_AFTER_META] = {FINDING_RUNNING_STATUS_AFTER_META,
                                          "Strict players lose the rest of the track. Does the "
                                          "exporter forget that such events cancel it?"},
    [DAMAGE_NO_STATUS] = {FINDING_NO_STATUS,
                          "What they meant is lost. Was running status carried over from "
                          "another track?"},
    [DAMAGE_BAD_DATA_BYTE] = {FINDING_BAD_DATA_BYTE,
                              "A synthesizer would take it for a status. Did a value overflow?"},
    [DAMAGE_LONG_QUANTITY] = {FINDING_LONG_DELTA,
                              "Later events may be at the wrong time. Was a negative delta "
                              "written?"},
    [DAMAGE_SYSTEM_MESSAGE] = {FINDING_SYSTEM_MESSAGE,
                               "Many players lose their place here. Did a recorder store all "
                               "that it heard?"},
    [DAMAGE_META_LENGTH] = {FINDING_META_LENGTH,
                            "Players that assume the usual size misread it. Was the value "
                            "written at the wrong width?"},
    [DAMAGE_UNTERMINATED_SYSEX] = {FINDING_UNTERMINATED_SYSEX,
                                   "A device may discard it. Does its length leave out the F7?"},
    [DAMAGE_BAD_KEY_SIGNATURE] = {FINDING_BAD_KEY_SIGNATURE,
                                  "Some programs refuse the file. Sharps run from -7 to 7, and "
                                  "the mode is 0 or 1."},
    [DAMAGE_ZERO_TEMPO] = {FINDING_ZERO_TEMPO,
                           "Players may divide by zero or rush to the end. Was it never set?"},
    [DAMAGE_BAD_SIGNATURE] = {FINDING_BAD_SIGNATURE, "Bars follow the signature before it."},
};

enum finding_code damage_finding_code(enum damage_kind kind)
{
    return kinds[kind].code;
}

static void add_denominator_guess(struct text *out, uint32_t numerator, uint32_t power)
{
    if (numerator != 0 && (power & (power - 1)) == 0)
        text_format(out, " %u looks like the denominator itself: for %u/%u, store %d.", power,
                    numerator, power, __builtin_ctz(power));
}

/* details: an index into the song's damage. */
static void word_damage(struct text *out, const struct song *song, const struct finding *finding)
{
    const struct damage *damage = &song->damage.kept.items[finding->details[0]];

    damage_add_message(out, song, damage);
    text_format(out, ". %s", kinds[damage->kind].sequel);
    if (damage->kind == DAMAGE_BAD_SIGNATURE)
        add_denominator_guess(out, damage->stated, damage->actual);
}

static struct finding finding_of(const struct song *song, size_t index)
{
    const struct damage *damage = &song->damage.kept.items[index];
    struct finding finding = {
        .code = kinds[damage->kind].code,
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
    for (size_t i = 0; i < song->damage.kept.count; i++)
        finding_log_add(log, finding_of(song, i));
    for (enum damage_kind kind = 0; kind < DAMAGE_KIND_COUNT; kind++) {
        if (song->damage.counts[kind] > DAMAGE_KEPT_PER_KIND)
            log->counts[kinds[kind].code] += song->damage.counts[kind] - DAMAGE_KEPT_PER_KIND;
    }
}
