#include "check/damage_text.h"

static const struct {
    const char *code;
    enum severity severity;
} kinds[DAMAGE_KIND_COUNT] = {
    [DAMAGE_LEADING_BYTES] = {"leading-bytes", SEVERITY_WARNING},
    [DAMAGE_TRAILING_BYTES] = {"trailing-bytes", SEVERITY_NOTE},
    [DAMAGE_UNKNOWN_CHUNK] = {"unknown-chunk", SEVERITY_NOTE},
    [DAMAGE_BYTES_BETWEEN_CHUNKS] = {"chunk-length", SEVERITY_ERROR},
    [DAMAGE_HEADER_CUT] = {"truncated", SEVERITY_ERROR},
    [DAMAGE_HEADER_LENGTH] = {"chunk-length", SEVERITY_ERROR},
    [DAMAGE_BAD_FORMAT] = {"bad-format", SEVERITY_ERROR},
    [DAMAGE_BAD_DIVISION] = {"bad-division", SEVERITY_ERROR},
    [DAMAGE_TRACK_COUNT] = {"track-count", SEVERITY_WARNING},
    [DAMAGE_FORMAT_0_TRACKS] = {"format-0-tracks", SEVERITY_WARNING},
    [DAMAGE_CHUNK_HEADER_CUT] = {"truncated", SEVERITY_ERROR},
    [DAMAGE_TRUNCATED] = {"truncated", SEVERITY_ERROR},
    [DAMAGE_CHUNK_LENGTH] = {"chunk-length", SEVERITY_ERROR},
    [DAMAGE_EVENT_CUT] = {"chunk-length", SEVERITY_ERROR},
    [DAMAGE_MISSING_END_OF_TRACK] = {"missing-end-of-track", SEVERITY_WARNING},
    [DAMAGE_AFTER_END_OF_TRACK] = {"after-end-of-track", SEVERITY_WARNING},
    [DAMAGE_RUNNING_STATUS_AFTER_META] = {"running-status-after-meta", SEVERITY_WARNING},
    [DAMAGE_NO_STATUS] = {"no-status", SEVERITY_ERROR},
    [DAMAGE_BAD_DATA_BYTE] = {"bad-data-byte", SEVERITY_ERROR},
    [DAMAGE_LONG_QUANTITY] = {"long-delta", SEVERITY_ERROR},
    [DAMAGE_SYSTEM_MESSAGE] = {"system-message", SEVERITY_WARNING},
    [DAMAGE_META_LENGTH] = {"meta-length", SEVERITY_WARNING},
    [DAMAGE_UNTERMINATED_SYSEX] = {"unterminated-sysex", SEVERITY_WARNING},
    [DAMAGE_BAD_KEY_SIGNATURE] = {"bad-key-signature", SEVERITY_WARNING},
    [DAMAGE_ZERO_TEMPO] = {"zero-tempo", SEVERITY_ERROR},
    [DAMAGE_BAD_SIGNATURE] = {"bad-signature", SEVERITY_ERROR},
};

const char *severity_name(enum severity severity)
{
    static const char *const names[SEVERITY_COUNT] = {"note", "warning", "error"};

    return names[severity];
}

const char *damage_code(enum damage_kind kind)
{
    return kinds[kind].code;
}

enum severity damage_severity(enum damage_kind kind)
{
    return kinds[kind].severity;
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
        text_format(out, "division %04X gives a tick no length; read as 24 ticks a quarter",
                    stated);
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
