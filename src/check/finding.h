/* finding.h - the table of all that `check` can report, and one instance of it. */
#pragma once

#include "timeline/song.h"

enum severity {
    SEVERITY_NOTE,    /* legal and common */
    SEVERITY_SUSPECT, /* legal, but very likely not what was meant */
    SEVERITY_WARNING, /* players disagree about it */
    SEVERITY_ERROR,   /* data is lost, or a value is unusable */
    SEVERITY_COUNT
};

const char *severity_name(enum severity severity);

/* In the order of the manual. Scripts know the names in the table, never these numbers. */
enum finding_code {
    FINDING_LEADING_BYTES,
    FINDING_TRAILING_BYTES,
    FINDING_UNKNOWN_CHUNK,
    FINDING_BAD_FORMAT,
    FINDING_TRACK_COUNT,
    FINDING_FORMAT_0_TRACKS,
    FINDING_TRUNCATED,
    FINDING_CHUNK_LENGTH,
    FINDING_MISSING_END_OF_TRACK,
    FINDING_AFTER_END_OF_TRACK,

    FINDING_RUNNING_STATUS_AFTER_META,
    FINDING_NO_STATUS,
    FINDING_BAD_DATA_BYTE,
    FINDING_LONG_DELTA,
    FINDING_NEGATIVE_DELTA,
    FINDING_ABSOLUTE_DELTAS,
    FINDING_SYSTEM_MESSAGE,
    FINDING_META_LENGTH,
    FINDING_UNTERMINATED_SYSEX,
    FINDING_BAD_KEY_SIGNATURE,

    FINDING_BAD_DIVISION,
    FINDING_SMPTE_DIVISION,
    FINDING_DIVISION_NOT_CLOCK_MULTIPLE,

    FINDING_ZERO_TEMPO,
    FINDING_TEMPO_CONFLICT,
    FINDING_LATE_TEMPO,
    FINDING_TEMPO_IMPLAUSIBLE,
    FINDING_TEMPO_TOO_FAST_FOR_CLOCK,
    FINDING_NO_TEMPO,
    FINDING_TEMPO_REPEAT,
    FINDING_TEMPO_OUTSIDE_FIRST_TRACK,
    FINDING_SYSEX_TEMPO,

    FINDING_BAD_SIGNATURE,
    FINDING_SIGNATURE_CONFLICT,
    FINDING_SIGNATURE_OFF_BAR,
    FINDING_SIGNATURE_SUSPECT,
    FINDING_PICKUP_BAR,
    FINDING_NO_SIGNATURE,
    FINDING_SIGNATURE_OUTSIDE_FIRST_TRACK,
    FINDING_BAR_NOT_WHOLE_TICKS,
    FINDING_CLICK_MISMATCH,
    FINDING_NOTATED_32NDS,
    FINDING_ENDS_INSIDE_BAR,

    FINDING_TEMPO_MISMATCH,
    FINDING_METER_MISMATCH,
    FINDING_DOWNBEAT_MISMATCH,
    FINDING_GRID_OFFSET,
    FINDING_TRACK_DRIFT,
    FINDING_FREE_TIME,

    FINDING_STUCK_NOTE,
    FINDING_ORPHAN_NOTE_OFF,
    FINDING_OVERLAPPING_NOTE,
    FINDING_ZERO_LENGTH_NOTE,
    FINDING_SILENCED_NOTE,
    FINDING_CUT_NOTE,
    FINDING_RELEASE_IN_OTHER_TRACK,
    FINDING_STUCK_PEDAL,
    FINDING_NO_NOTES,

    FINDING_LATE_PROGRAM,
    FINDING_UNUSED_BANK,
    FINDING_RESET_WIPES_SETUP,
    FINDING_CHANNEL_CONFLICT,
    FINDING_RESET_TOO_CLOSE,
    FINDING_INCOMPLETE_PARAMETER,

    FINDING_LONG_SILENCE,
    FINDING_LONG_GAP,
    FINDING_SEVERAL_PORTS,
    FINDING_BEYOND_SPP,
    FINDING_WIRE_OVERLOAD,

    FINDING_CUT_RECORD,
    FINDING_BAD_FIELD,
    FINDING_AFTER_LAST_RECORD,
    FINDING_NUMBER_TOO_LARGE,
    FINDING_TIME_BACKWARDS,
    FINDING_KEY_OUT_OF_RANGE,
    FINDING_TOKEN_COUNT,
    FINDING_NOT_TAB_SEPARATED,
    FINDING_BAD_TOKEN,
    FINDING_DECIMAL_COMMA,
    FINDING_ZERO_DENOMINATOR,
    FINDING_NESTED_TOO_DEEP,
    FINDING_TEMPO_IN_TWO_SEGMENTS,
    FINDING_MISPLACED_TEMPO,
    FINDING_TWO_GRACES,
    FINDING_UNAPPLIED_FILTER,
    FINDING_MISSPELLED_SPINE,
    FINDING_SPINE_CHANGE,
    FINDING_OUTSIDE_SEGMENT,
    FINDING_UNENDED_SEGMENT,

    FINDING_BAD_PACKING,
    FINDING_SECOND_SONG,
    FINDING_BAD_RECORD,
    FINDING_MISPLACED_RECORD,
    FINDING_MIDI_2_ONLY,
    FINDING_CODE_COUNT
};

enum finding_topic {
    TOPIC_STRUCTURE,
    TOPIC_EVENTS,
    TOPIC_DIVISION,
    TOPIC_TEMPO,
    TOPIC_METER,
    TOPIC_BEATS,
    TOPIC_NOTES,
    TOPIC_SETUP,
    TOPIC_PLAYBACK,
    TOPIC_SCORES,
    TOPIC_PACKING,
    TOPIC_COUNT
};

/* Each text but the example is one unbroken line, for the caller to wrap. */
struct finding_kind {
    const char *name; /* "zero-tempo" */
    enum severity severity;
    enum finding_topic topic;
    const char *title;
    const char *meaning;
    const char *reaction; /* of players */
    const char *example;  /* lines of at most 72 columns */
    const char *mend;     /* what a plain `fix` does, to follow "to"; NULL if nothing */
    const char *request;  /* likewise, what it does when asked to mend this code; NULL if nothing */
    const char *advice;   /* what the user can do; NULL if `mend` says it all */
};

extern const struct finding_kind finding_kinds[FINDING_CODE_COUNT];
extern const char *const finding_topic_titles[TOPIC_COUNT];

/* The failure suggests a near name. */
bool finding_code_named(const char *name, enum finding_code *code, struct failure *failure);

/* Marks each code of a list such as "a,b,c". */
bool finding_codes_named(const char *list, bool is_named[FINDING_CODE_COUNT],
                         struct failure *failure);

/* What to do about it, in a sentence or two. */
void finding_add_repair(struct text *out, enum finding_code code);

struct finding;
typedef void finding_wording(struct text *out, const struct song *song,
                             const struct finding *finding);

/* A plain value. Any part of its place may be missing: a fact about the whole song has none, and a
 * flaw in a text score has a line and a column. */
struct finding {
    enum finding_code code;
    uint32_t track_number; /* from 1; 0 outside any track */
    uint32_t record;       /* of an NMF score, from 1; else 0 */
    uint32_t line;         /* these two from 1; 0 in a binary file */
    uint32_t column;
    uint32_t offset; /* in song_source */
    uint32_t size;   /* 0 where bytes are missing */
    uint64_t tick;
    bool has_offset;
    bool has_tick;

    /* Few findings are ever shown, so the check leaves a way to word it rather than the words. */
    finding_wording *wording;
    uint64_t details[3];
};

static inline enum severity finding_severity(const struct finding *finding)
{
    return finding_kinds[finding->code].severity;
}

/* By place in a score; else those with no tick first, then by tick, offset and code. For qsort. */
int finding_compare(const void *first, const void *second);

/* The numbers, the consequence and the likely cause: one line, safe to show on a terminal. */
void finding_add_message(struct text *out, const struct song *song, const struct finding *finding);

/* "track 2, bar 3:1:0, 4.000 s, byte 1204", or as much of it as applies, which may be nothing. */
void finding_add_place(struct text *out, const struct song *song, const struct finding *finding);
