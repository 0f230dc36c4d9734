#include "check/damage_text.h"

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
    [DAMAGE_NEGATIVE_DELTA] = {FINDING_NEGATIVE_DELTA,
                               "Players wait for days. Were the events not sorted before export?"},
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

enum severity damage_severity(enum damage_kind kind)
{
    return finding_kinds[kinds[kind].code].severity;
}

static void add_bad_division(struct text *out, uint32_t bits)
{
    const uint32_t frames_per_second = 256 - (bits >> 8);

    text_format(out, "division %04X ", bits);
    if (bits == 0)
        text_add(out, "gives a tick no length");
    else if ((bits & 0xFF) == 0)
        text_format(out, "is SMPTE at %u fps, with no ticks in a frame", frames_per_second);
    else
        text_format(out, "is SMPTE at an illegal %u fps (only 24, 25, 29.97 and 30 exist)",
                    frames_per_second);
    text_add(out, "; read as 24 ticks a quarter");
}

static void add_structure_message(struct text *out, const struct song *song,
                                  const struct damage *damage)
{
    const uint32_t size = damage->size;
    const uint32_t stated = damage->stated;
    const uint32_t actual = damage->actual;

    switch (damage->kind) {
    case DAMAGE_LEADING_BYTES:
        text_format(out, "%u byte%s before MThd; skipped", size, PLURAL(size));
        break;
    case DAMAGE_TRAILING_BYTES:
        text_format(out, "%u byte%s after the last chunk", size, PLURAL(size));
        if (actual > 0)
            text_format(out, ", with %u more track%s in them", actual, PLURAL(actual));
        text_add(out, "; not read");
        break;
    case DAMAGE_UNKNOWN_CHUNK:
        text_format(out, "a chunk named \"%.4s\", of %u bytes; skipped",
                    (const char *)song->file.bytes + damage->offset, size);
        break;
    case DAMAGE_BYTES_BETWEEN_CHUNKS:
        text_format(out, "%u byte%s in no chunk, before a track; skipped", size, PLURAL(size));
        break;
    case DAMAGE_HEADER_CUT:
        text_format(out, "the file ends %u bytes into its 14-byte header", size);
        break;
    case DAMAGE_HEADER_LENGTH:
        text_format(out, "the header claims a length of %u; read as 6", stated);
        break;
    case DAMAGE_BAD_FORMAT:
        text_format(out, "there is no format %u; read as format 1", stated);
        break;
    case DAMAGE_BAD_DIVISION:
        add_bad_division(out, stated);
        break;
    case DAMAGE_TRACK_COUNT:
        text_format(out, "the header promises %u track%s and the file has %u", stated,
                    PLURAL(stated), actual);
        break;
    case DAMAGE_FORMAT_0_TRACKS:
        text_format(out, "format 0 allows one track and this has %u; read as format 1", actual);
        break;
    case DAMAGE_CHUNK_HEADER_CUT:
        text_add(out, "the file ends inside a track's header");
        break;
    case DAMAGE_TRUNCATED:
        text_format(out, "the file ends after %u of the track's %u bytes; whole events are kept",
                    actual, stated);
        break;
    default:
        text_format(out, "the track claims %u bytes and has %u", stated, actual);
        break;
    }
}

static void add_event_message(struct text *out, const struct damage *damage)
{
    const uint32_t size = damage->size;
    const uint32_t stated = damage->stated;
    const uint32_t actual = damage->actual;

    switch (damage->kind) {
    case DAMAGE_EVENT_CUT:
        text_format(out, "an event runs past the track's end; %u byte%s not read", size,
                    PLURAL(size));
        break;
    case DAMAGE_MISSING_END_OF_TRACK:
        text_add(out, "no End of Track; the track ends at its last event");
        break;
    case DAMAGE_AFTER_END_OF_TRACK:
        text_format(out, "%u byte%s after End of Track; not played", size, PLURAL(size));
        break;
    case DAMAGE_RUNNING_STATUS_AFTER_META:
        text_format(out, "running status %02X carries over a meta or SysEx event; honoured",
                    actual);
        break;
    case DAMAGE_NO_STATUS:
        text_add(out, "data bytes with no status; skipped");
        break;
    case DAMAGE_BAD_DATA_BYTE:
        text_format(out, "data byte %02X is above 7F; read as 127", stated);
        break;
    case DAMAGE_LONG_QUANTITY:
        text_add(out, "a delta or length takes over four bytes; its low 28 bits are kept");
        break;
    case DAMAGE_NEGATIVE_DELTA:
        text_format(out, "delta %u is -%u in 28 bits; read as stored", stated, actual);
        break;
    case DAMAGE_SYSTEM_MESSAGE:
        text_format(out, "system message %02X belongs on the wire, not in a file; skipped", stated);
        break;
    case DAMAGE_META_LENGTH:
        text_format(out, "%s has %u byte%s, not %u; %s", event_kinds[actual].title, stated,
                    PLURAL(stated), event_kinds[actual].meta_size,
                    stated < event_kinds[actual].usable_meta_size ? "ignored" : "still used");
        break;
    case DAMAGE_UNTERMINATED_SYSEX:
        text_add(out, "a SysEx message never ends with F7");
        break;
    case DAMAGE_BAD_KEY_SIGNATURE:
        text_format(out, "key signature %02X %02X names no key", stated, actual);
        break;
    case DAMAGE_ZERO_TEMPO:
        text_add(out, "tempo 0 gives a quarter note no length; ignored");
        break;
    default:
        text_format(out, "signature %u over 2 to the power %u is unusable; ignored", stated,
                    actual);
        break;
    }
}

void damage_add_message(struct text *out, const struct song *song, const struct damage *damage)
{
    if (damage->kind <= DAMAGE_CHUNK_LENGTH)
        add_structure_message(out, song, damage);
    else
        add_event_message(out, damage);
}

static void add_denominator_guess(struct text *out, uint32_t numerator, uint32_t power)
{
    if (numerator != 0 && (power & (power - 1)) == 0)
        text_format(out, " %u looks like the denominator itself: for %u/%u, store %d.", power,
                    numerator, power, __builtin_ctz(power));
}

void damage_add_sequel(struct text *out, const struct damage *damage)
{
    if (damage->kind == DAMAGE_BAD_DIVISION && damage->stated != 0)
        text_format(
            out, "Every time shown is a guess. Were %u ticks a quarter meant? The most is 32767.",
            damage->stated);
    else
        text_add(out, kinds[damage->kind].sequel);
    if (damage->kind == DAMAGE_BAD_SIGNATURE)
        add_denominator_guess(out, damage->stated, damage->actual);
}

void damage_add_place(struct text *out, const struct song *song, const struct damage *damage)
{
    if (damage->track_number != 0)
        text_format(out, "track %u, ", damage->track_number);
    if (damage->has_tick) {
        const struct position position = position_at_tick(&song->time, damage->tick);

        text_add(out, "bar ");
        position_add_bar_beat(out, &position, 3);
        text_add(out, ", ");
    }
    text_format(out, "byte %u", damage->offset);
}
