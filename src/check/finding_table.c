#include "check/finding.h"

const char *const finding_topic_titles[TOPIC_COUNT] = {
    [TOPIC_STRUCTURE] = "File structure",
    [TOPIC_EVENTS] = "Events",
    [TOPIC_DIVISION] = "Division",
    [TOPIC_TEMPO] = "Tempo",
    [TOPIC_METER] = "Time signatures",
    [TOPIC_BEATS] = "The maps against the notes",
    [TOPIC_NOTES] = "Notes",
    [TOPIC_SETUP] = "Instruments and set-up",
    [TOPIC_PLAYBACK] = "Playback",
    [TOPIC_SCORES] = "NMF and Ratioscore",
    [TOPIC_PACKING] = "gzip, hex, base64, midicsv and clips",
};

// clang-format off
const struct finding_kind finding_kinds[FINDING_CODE_COUNT] = {
    [FINDING_LEADING_BYTES] = {
        "leading-bytes", SEVERITY_WARNING, TOPIC_STRUCTURE,
        .title = "Other bytes come before the header",
        .meaning = "A MIDI file begins with the letters MThd. Here something else comes first, "
                   "and is skipped. RMID and MacBinary wrappers are not reported.",
        .reaction = "Most look only at the first four bytes, and refuse the file.",
        .example = "0D 0A 4D 54 68 64    a line break, and then MThd",
        .mend = "drop the bytes before the header",
    },
    [FINDING_TRAILING_BYTES] = {
        "trailing-bytes", SEVERITY_NOTE, TOPIC_STRUCTURE,
        .title = "Bytes follow the last chunk",
        .meaning = "The file goes on after its last chunk. Those bytes are not read. Past the "
                   "number of tracks that the header gives, only a track that follows directly "
                   "counts as one.",
        .reaction = "Nearly all stop after the last track and never see them.",
        .example = "00 FF 2F 00 1A 1A    End of Track, and then padding",
        .mend = "drop the bytes after the last chunk",
    },
    [FINDING_UNKNOWN_CHUNK] = {
        "unknown-chunk", SEVERITY_NOTE, TOPIC_STRUCTURE,
        .title = "A chunk is neither header nor track",
        .meaning = "The format lets a program store chunks of its own, which others must skip by "
                   "their length.",
        .reaction = "Careful ones skip it. Simple ones take it for a track, or give up.",
        .example = "58 46 49 48 00 00 00 02 01 02    a chunk named XFIH, of two bytes",
        .mend = "move unknown chunks behind the last track",
    },
    [FINDING_BAD_FORMAT] = {
        "bad-format", SEVERITY_ERROR, TOPIC_STRUCTURE,
        .title = "The format is not 0, 1 or 2",
        .meaning = "The header names a format that does not exist. The file is read as format 1, "
                   "in which all tracks play together.",
        .reaction = "Most refuse the file; the rest guess.",
        .example = "4D 54 68 64 00 00 00 06 01 00    format 256: 1, low byte first",
        .mend = "state format 1",
    },
    [FINDING_TRACK_COUNT] = {
        "track-count", SEVERITY_WARNING, TOPIC_STRUCTURE,
        .title = "The header miscounts the tracks",
        .meaning = "The count in the header differs from the number of tracks found. All that are "
                   "found are read.",
        .reaction = "With too low a count the last tracks are silent. With too high a count many "
                    "report an early end of file.",
        .example = "MThd ... 00 02 ...    two tracks are promised\n"
                   "MTrk MTrk MTrk        and three follow",
        .mend = "state the number of tracks found",
    },
    [FINDING_FORMAT_0_TRACKS] = {
        "format-0-tracks", SEVERITY_WARNING, TOPIC_STRUCTURE,
        .title = "A format 0 file has several tracks",
        .meaning = "Format 0 holds exactly one track. This file has more, and is read as format "
                   "1.",
        .reaction = "Some play them together, some play only the first, and some refuse the file.",
        .example = "4D 54 68 64 00 00 00 06 00 00 00 02    format 0, two tracks",
        .mend = "state format 1",
        .advice = "Add `--format 0` to merge the tracks instead.",
    },
    [FINDING_TRUNCATED] = {
        "truncated", SEVERITY_ERROR, TOPIC_STRUCTURE,
        .title = "The file ends inside a chunk",
        .meaning = "The file is shorter than its chunks say. Every whole event is kept, and the "
                   "track ends at the last of them.",
        .reaction = "Many refuse the file. Others play up to the cut and leave notes sounding.",
        .example = "4D 54 72 6B 00 00 01 00    256 bytes are promised\n"
                   "00 90 3C                   and the file ends after three",
        .mend = "close the file after its last whole event",
        .advice = "Only a new copy can bring back the rest.",
    },
    [FINDING_CHUNK_LENGTH] = {
        "chunk-length", SEVERITY_ERROR, TOPIC_STRUCTURE,
        .title = "A chunk's length is wrong",
        .meaning = "The length that a chunk declares disagrees with its contents. End of Track "
                   "and the next MTrk decide where a track really ends.",
        .reaction = "Most jump by the length, land in the wrong place, and lose this track or all "
                    "that follow.",
        .example = "4D 54 72 6B 00 00 00 04    four bytes are promised\n"
                   "00 C0 05 00 FF 2F 00       and there are seven",
        .mend = "state the true lengths of the chunks",
    },
    [FINDING_MISSING_END_OF_TRACK] = {
        "missing-end-of-track", SEVERITY_WARNING, TOPIC_STRUCTURE,
        .title = "A track has no End of Track",
        .meaning = "Every track must end with FF 2F 00, which also says when it ends. This one is "
                   "taken to end at its last event.",
        .reaction = "Some stop at the end of the chunk, some read on into the next, and some "
                    "refuse the file.",
        .example = "60 80 3C 40 4D 54 72 6B    a Note Off, and at once the next MTrk",
        .mend = "add End of Track",
    },
    [FINDING_AFTER_END_OF_TRACK] = {
        "after-end-of-track", SEVERITY_WARNING, TOPIC_STRUCTURE,
        .title = "A track goes on after End of Track",
        .meaning = "The chunk holds more bytes after End of Track. They are shown in the Bytes "
                   "view, and not played.",
        .reaction = "Those that stop at End of Track ignore them. Those that read to the end of "
                    "the chunk play them.",
        .example = "00 FF 2F 00 00 90 3C 40    End of Track, and then a Note On",
        .mend = "drop the bytes after End of Track",
        .advice = "If they are music, have the exporter write End of Track last.",
    },
    [FINDING_RUNNING_STATUS_AFTER_META] = {
        "running-status-after-meta", SEVERITY_WARNING, TOPIC_EVENTS,
        .title = "Running status crosses a meta or SysEx",
        .meaning = "A meta or SysEx event cancels running status, so the next message needs its "
                   "status byte. This one has none, and is read with the status from before.",
        .reaction = "Many keep the old status. Strict ones refuse the file, and some take FF for "
                    "the status and lose their place.",
        .example = "00 90 3C 40       Note On\n"
                   "00 FF 06 01 41    Marker\n"
                   "60 3C 00          needs its 90 again",
        .mend = "write the missing status bytes",
    },
    [FINDING_NO_STATUS] = {
        "no-status", SEVERITY_ERROR, TOPIC_EVENTS,
        .title = "Data bytes have no status",
        .meaning = "A message begins with a data byte before the track has had any status to "
                   "repeat. Bytes are skipped up to the next event that has a status.",
        .reaction = "Most give up on the track or the file.",
        .example = "4D 54 72 6B 00 00 00 07 00 3C 40    the first event lacks its 90",
        .mend = "drop the bytes that have no status",
    },
    [FINDING_BAD_DATA_BYTE] = {
        "bad-data-byte", SEVERITY_ERROR, TOPIC_EVENTS,
        .title = "A data byte is above 127",
        .meaning = "Keys, velocities and other values have seven bits. A larger one is read as "
                   "127, so that a loud note does not turn into a Note Off.",
        .reaction = "Some clear the top bit, some refuse the file, and a synthesizer takes the "
                    "byte for a new status.",
        .example = "00 90 3C 80    velocity 128",
        .mend = "store 127 for data bytes above it",
        .advice = "Where one lost byte explains them, it puts that byte back instead.",
    },
    [FINDING_LONG_DELTA] = {
        "long-delta", SEVERITY_ERROR, TOPIC_EVENTS,
        .title = "A delta or length is over four bytes",
        .meaning = "A variable-length quantity has at most four bytes. A longer one is read to "
                   "its end and its low 28 bits are kept. The usual cause is a negative delta, "
                   "from events that were not sorted.",
        .reaction = "Some stop after four bytes and lose their place. Others wait for days.",
        .example = "8F FF FF FF 7F 80 3C 40    a delta of -1, as 32 bits",
        .mend = "store overlong deltas and lengths as they were read",
        .advice = "If a long gap remains, sort the events before exporting.",
    },
    [FINDING_NEGATIVE_DELTA] = {
        "negative-delta", SEVERITY_ERROR, TOPIC_EVENTS,
        .title = "A delta is a negative number",
        .meaning = "The delta is just under 2^28, which is what a negative number becomes in 28 "
                   "bits. The exporter did not sort its events, and wanted to go back in time.",
        .reaction = "They wait for days before the next event, or refuse the file.",
        .example = "FF FF FC 20 90 40 50    a delta of -480, read as 268,434,976",
        .mend = "put the events after a negative delta where they were meant",
    },
    [FINDING_ABSOLUTE_DELTAS] = {
        "absolute-deltas", SEVERITY_SUSPECT, TOPIC_EVENTS,
        .title = "Absolute ticks are stored as deltas",
        .meaning = "No delta in the track is smaller than the one before it. That is how a track "
                   "looks when the exporter writes each event's tick, and not the ticks since the "
                   "last event.",
        .reaction = "The song starts well and then gets slower and slower.",
        .example = "0 480 480 960 960 1440    should be 0 480 0 480 0 480",
        .request = "read the deltas as absolute ticks",
    },
    [FINDING_SYSTEM_MESSAGE] = {
        "system-message", SEVERITY_WARNING, TOPIC_EVENTS,
        .title = "A system message is stored in a track",
        .meaning = "Statuses F1 to FE, other than F7, are for the cable: clock, start, active "
                   "sensing and the like. In a file they are skipped by their length on the wire.",
        .reaction = "Some skip them, some send them, and many misread all that follows.",
        .example = "00 F8    a Timing Clock",
        .mend = "drop the system messages",
    },
    [FINDING_META_LENGTH] = {
        "meta-length", SEVERITY_WARNING, TOPIC_EVENTS,
        .title = "A meta event has the wrong size",
        .meaning = "Set Tempo has 3 bytes, Time Signature 4, Key Signature 2 and SMPTE Offset 5. "
                   "Extra bytes are ignored, and so is an event too short to give its value.",
        .reaction = "Some follow the length, some read the usual number of bytes and lose their "
                    "place, and some skip the event.",
        .example = "00 FF 51 04 07 A1 20 00    a tempo of four bytes",
        .mend = "give meta events their standard size, or drop those too short to use",
    },
    [FINDING_UNTERMINATED_SYSEX] = {
        "unterminated-sysex", SEVERITY_WARNING, TOPIC_EVENTS,
        .title = "A SysEx message never ends",
        .meaning = "A System Exclusive message ends with F7, in its own event or in the last of "
                   "the F7 packets that continue it. Here another message, or the end of the "
                   "track, comes first.",
        .reaction = "Some add the F7. Otherwise the device discards the message or keeps waiting.",
        .example = "00 F0 04 7E 7F 09 01    GM System On, without its F7",
        .mend = "add the missing F7",
    },
    [FINDING_BAD_KEY_SIGNATURE] = {
        "bad-key-signature", SEVERITY_WARNING, TOPIC_EVENTS,
        .title = "A key signature names no key",
        .meaning = "The first byte counts sharps from -7 to 7, and the second is 0 for major or 1 "
                   "for minor. Neither changes the sound.",
        .reaction = "Most ignore it, but some libraries refuse the whole file.",
        .example = "00 FF 59 02 0C 00    twelve sharps",
        .mend = "drop the key signatures that name no key",
    },
    [FINDING_BAD_DIVISION] = {
        "bad-division", SEVERITY_ERROR, TOPIC_DIVISION,
        .title = "The tick resolution is unusable",
        .meaning = "The division (the tick resolution, PPQ) is 0, or an SMPTE division with no ticks or an unknown frame "
                   "rate. It is read as 24 PPQ, which is only a guess.",
        .reaction = "They refuse the file, divide by zero, or play at an arbitrary speed.",
        .example = "4D 54 68 64 00 00 00 06 00 01 00 02 00 00    division 0",
        .mend = "state 24 ticks a quarter",
        .advice = "If the speed is then wrong, correct the header in the exporter.",
    },
    [FINDING_SMPTE_DIVISION] = {
        "smpte-division", SEVERITY_NOTE, TOPIC_DIVISION,
        .title = "Ticks are parts of a frame",
        .meaning = "With the top bit of the division set, a tick is a fixed part of an SMPTE "
                   "frame. Tempo then moves clocks and bar lines, but no event.",
        .reaction = "Many take the 16 bits for ticks per quarter and play far too fast. Others "
                    "refuse the file.",
        .example = "E7 28    25 frames a second, 40 ticks a frame: a tick is 1 ms",
        .advice = "`midiscope fix --division 960` converts to ticks per quarter.",
    },
    [FINDING_DIVISION_NOT_CLOCK_MULTIPLE] = {
        "division-not-clock-multiple", SEVERITY_NOTE, TOPIC_DIVISION,
        .title = "Clocks fall between ticks",
        .meaning = "A quarter note has 24 MIDI clocks, and the tick resolution (PPQ) is not a multiple of 24.",
        .reaction = "One that advances a whole number of ticks for each clock runs slow or fast "
                    "when it follows or sends clock.",
        .example = "00 64    division 100: a clock is 4.167 ticks, and 4 is 4% slow",
        .advice = "Keep the remainder in the player, or use `midiscope fix --division 960`.",
    },
    [FINDING_ZERO_TEMPO] = {
        "zero-tempo", SEVERITY_ERROR, TOPIC_TEMPO,
        .title = "A tempo is 0",
        .meaning = "Set Tempo gives the microseconds in a quarter note, so 0 would take no time "
                   "at all. It is ignored, and the tempo before it holds.",
        .reaction = "They ignore it, divide by zero, or play the rest of the song at once.",
        .example = "00 FF 51 03 00 00 00    120 qpm would be 07 A1 20",
        .mend = "drop the tempos of 0",
    },
    [FINDING_TEMPO_CONFLICT] = {
        "tempo-conflict", SEVERITY_WARNING, TOPIC_TEMPO,
        .title = "Different tempos share a tick",
        .meaning = "Events play by tick, then track, then place in the file, so the last of them "
                   "wins.",
        .reaction = "Most keep the last. Those that sort differently, or read only the first "
                    "track, play at another speed.",
        .example = "track 1, tick 0    FF 51 03 07 A1 20    120 qpm\n"
                   "track 2, tick 0    FF 51 03 09 27 C0    100 qpm, which wins",
        .mend = "drop the overridden tempos",
    },
    [FINDING_LATE_TEMPO] = {
        "late-tempo", SEVERITY_WARNING, TOPIC_TEMPO,
        .title = "Notes start before the first tempo",
        .meaning = "Until the first Set Tempo a song runs at 120 qpm. Here notes "
                   "start in that time, and the first tempo is a different one.",
        .reaction = "Some apply the first tempo from the start, so all that follows is shifted.",
        .example = "tick 0     90 3C 40             a note, at 120 qpm\n"
                   "tick 96    FF 51 03 0F 42 40    60 qpm",
        .mend = "state 120 qpm at tick 0",
        .advice = "If the later tempo was meant from the start, set it there with `--tempo`.",
    },
    [FINDING_TEMPO_IMPLAUSIBLE] = {
        "tempo-implausible", SEVERITY_WARNING, TOPIC_TEMPO,
        .title = "A tempo is under 10 or over 1000 qpm",
        .meaning = "The value is legal but not musical. Set Tempo holds microseconds per "
                   "quarter note, and exporters sometimes store qpm or milliseconds instead.",
        .reaction = "Some obey it, and some limit it to a range of their own.",
        .example = "00 FF 51 03 00 00 78    120 us a quarter; 120 qpm is 07 A1 20",
        .advice = "Unless it is meant, have the exporter store 60,000,000 / qpm.",
    },
    [FINDING_TEMPO_TOO_FAST_FOR_CLOCK] = {
        "tempo-too-fast-for-clock", SEVERITY_WARNING, TOPIC_TEMPO,
        .title = "MIDI clock overloads a cable",
        .meaning = "A DIN cable takes 320 microseconds for a byte. Under 7680 microseconds a "
                   "quarter, the 24 clocks alone need more time than there is.",
        .reaction = "A sender drops or queues clocks, and its followers fall behind.",
        .example = "00 FF 51 03 00 13 88    5000 us a quarter: a clock every 208 us",
        .advice = "Store a slower tempo, or remove it with `midiscope fix --bake-tempo`.",
    },
    [FINDING_NO_TEMPO] = {
        "no-tempo", SEVERITY_NOTE, TOPIC_TEMPO,
        .title = "There is no tempo",
        .meaning = "With no Set Tempo event a song runs at 120 qpm.",
        .reaction = "Nearly all use 120. A few keep the last song's tempo, and a sequencer may "
                    "keep its project's.",
        .example = "00 FF 51 03 07 A1 20    the event that would say so",
        .mend = "state 120 qpm at tick 0",
    },
    [FINDING_TEMPO_REPEAT] = {
        "tempo-repeat", SEVERITY_NOTE, TOPIC_TEMPO,
        .title = "A tempo is stated again",
        .meaning = "A Set Tempo event gives the same value as the one before it.",
        .reaction = "It makes no difference, unless a player restarts its timer or rounds at each "
                    "tempo event. Some programs refuse two tempos on one tick.",
        .example = "tick 0      FF 51 03 07 A1 20    120 qpm\n"
                   "tick 384    FF 51 03 07 A1 20    120 qpm",
        .advice = "On different ticks it is harmless. Plain `fix` drops a repeat on one tick.",
    },
    [FINDING_TEMPO_OUTSIDE_FIRST_TRACK] = {
        "tempo-outside-first-track", SEVERITY_NOTE, TOPIC_TEMPO,
        .title = "A tempo is outside the first track",
        .meaning = "In format 1 the tempo map belongs in the first track. It is used from any track.",
        .reaction = "Some read tempo from the first track alone, or apply it only to the track "
                    "that holds it.",
        .example = "track 1    no tempo\n"
                   "track 2    FF 51 03 09 27 C0    100 qpm, or 120 if it is missed",
        .mend = "move the tempos to the first track",
    },
    [FINDING_SYSEX_TEMPO] = {
        "sysex-tempo", SEVERITY_NOTE, TOPIC_TEMPO,
        .title = "A SysEx message sets another tempo",
        .meaning = "Yamaha instruments take a tempo from a SysEx message of their own. Here it "
                   "differs from the Set Tempo event in force. midiscope follows Set Tempo.",
        .reaction = "Yamaha instruments play at one speed, and all other players at another.",
        .example = "F0 43 7E 01 00 14 49 37 F7    337079 us: 178 qpm",
        .advice = "If that is the right tempo, state it with `--tempo`.",
    },
    [FINDING_BAD_SIGNATURE] = {
        "bad-signature", SEVERITY_ERROR, TOPIC_METER,
        .title = "A time signature is unusable",
        .meaning = "Its numerator is 0, or its denominator is finer than a 128th note. The second "
                   "byte is a power of two: 2 for quarters, 3 for eighths. The event is ignored.",
        .reaction = "The sound is unchanged, but bar counters show nonsense or divide by zero.",
        .example = "00 FF 58 04 06 08 18 08    6/256; for 6/8 the 08 must be 03",
        .mend = "drop the unusable signatures",
        .advice = "Add `--signature POS@N/D` to set the one that was meant.",
    },
    [FINDING_SIGNATURE_CONFLICT] = {
        "signature-conflict", SEVERITY_WARNING, TOPIC_METER,
        .title = "Different time signatures share a tick",
        .meaning = "Events play by tick, then track, then place in the file, so the last of them "
                   "wins.",
        .reaction = "Most keep the last. Others keep the first, and draw other bar lines.",
        .example = "track 1, tick 0    FF 58 04 04 02 18 08    4/4\n"
                   "track 2, tick 0    FF 58 04 03 02 18 08    3/4, which wins",
        .mend = "drop the overridden signatures",
    },
    [FINDING_SIGNATURE_OFF_BAR] = {
        "signature-off-bar", SEVERITY_WARNING, TOPIC_METER,
        .title = "The meter changes inside a bar",
        .meaning = "A different signature starts a new bar at once. The bar that it interrupts is "
                   "cut short, and still counts.",
        .reaction = "Some start a bar there, some wait for the next bar line, and some move the "
                    "event. Their bar numbers differ from then on.",
        .example = "tick 0      4/4    at division 96 a bar is 384 ticks\n"
                   "tick 382    3/4    2 ticks before bar 2",
        .request = "move the signature to the nearest bar line",
        .advice = "If the short bar is meant, give it a signature of its own with `--signature`.",
    },
    [FINDING_SIGNATURE_SUSPECT] = {
        "signature-suspect", SEVERITY_NOTE, TOPIC_METER,
        .title = "A time signature looks mistyped",
        .meaning = "2/16, 3/16 or 4/16 with a click on each quarter is usually 2/4, 3/4 or 4/4 "
                   "with the denominator stored in place of its power. More than 32 quarters in a "
                   "bar suggests that the denominator is wrong.",
        .reaction = "They use it as it is. The sound is right, and the bar lines are not.",
        .example = "00 FF 58 04 03 04 18 08    3/16; for 3/4 the second 04 must be 02",
        .advice = "If it is wrong, replace it with `midiscope fix --signature POS@N/D`.",
    },
    [FINDING_PICKUP_BAR] = {
        "pickup-bar", SEVERITY_NOTE, TOPIC_METER,
        .title = "The first bar is a pickup",
        .meaning = "One short bar comes before the real signature, which is how MIDI writes an "
                   "upbeat. It counts as bar 1.",
        .reaction = "Notation programs number it 0, so their bars are one lower. A player that "
                    "reads only the first signature keeps the short one.",
        .example = "tick 0     1/4    one beat, at division 96\n"
                   "tick 96    4/4",
        .advice = "Nothing needs doing; allow for it when comparing bar numbers.",
    },
    [FINDING_NO_SIGNATURE] = {
        "no-signature", SEVERITY_NOTE, TOPIC_METER,
        .title = "There is no time signature",
        .meaning = "With no Time Signature event bars are counted in 4/4.",
        .reaction = "They assume 4/4. The sound does not depend on it.",
        .example = "00 FF 58 04 04 02 18 08    the event that would say so",
        .mend = "state 4/4 at tick 0",
        .advice = "Add `--signature tick=0@N/D` for another meter.",
    },
    [FINDING_SIGNATURE_OUTSIDE_FIRST_TRACK] = {
        "signature-outside-first-track", SEVERITY_NOTE, TOPIC_METER,
        .title = "A signature is outside the first track",
        .meaning = "In format 1 signatures belong in the first track. They are used from any track.",
        .reaction = "Some read them from the first track alone, and count this song in another "
                    "meter.",
        .example = "track 1    no signature\n"
                   "track 2    FF 58 04 03 02 18 08    3/4, or 4/4 if it is missed",
        .mend = "move the signatures to the first track",
    },
    [FINDING_BAR_NOT_WHOLE_TICKS] = {
        "bar-not-whole-ticks", SEVERITY_NOTE, TOPIC_METER,
        .title = "Bar lines fall between ticks",
        .meaning = "At this tick resolution (PPQ) a bar of this signature is not a whole number of ticks.",
        .reaction = "One that rounds the length of a bar drifts further from the true bar lines "
                    "with each.",
        .example = "division 25, 3/8    a bar is 37.5 ticks",
        .advice = "Rescale to a finer division with `midiscope fix --division N`.",
    },
    [FINDING_CLICK_MISMATCH] = {
        "click-mismatch", SEVERITY_NOTE, TOPIC_METER,
        .title = "The metronome click fits no beat",
        .meaning = "The third byte of a signature gives the clocks from one click to the next. "
                   "Here that is not a whole number of beats that divides the bar. Many exporters "
                   "always write 24.",
        .reaction = "Most ignore it. A metronome that obeys it clicks across the beat.",
        .example = "00 FF 58 04 03 03 18 08    3/8 with a click on every second eighth",
        .advice = "For a metronome, write the signature again with `midiscope fix --signature "
                  "POS@N/D`.",
    },
    [FINDING_NOTATED_32NDS] = {
        "notated-32nds", SEVERITY_NOTE, TOPIC_METER,
        .title = "A quarter note is not eight 32nds",
        .meaning = "The fourth byte of a signature says how many written 32nd notes make a MIDI "
                   "quarter. It is nearly always 8, and changes neither seconds nor bars here.",
        .reaction = "Most ignore it. A few scale their notation or their bars by it.",
        .example = "00 FF 58 04 04 02 18 10    sixteen 32nds to a quarter",
        .advice = "Unless it is meant, write the signature again with `midiscope fix --signature "
                  "POS@N/D`.",
    },
    [FINDING_ENDS_INSIDE_BAR] = {
        "ends-inside-bar", SEVERITY_NOTE, TOPIC_METER,
        .title = "A short song ends inside a bar",
        .meaning = "A song of up to 16 bars is often a loop. This one does not end on a bar line, "
                   "usually because End of Track follows its last note.",
        .reaction = "One that repeats the song starts again too early, and loses the beat.",
        .example = "tick 288    FF 2F 00    one beat before bar 2, at 96 PPQ",
        .advice = "`--pad` ends it on the next bar line.",
    },
    [FINDING_TEMPO_MISMATCH] = {
        "tempo-mismatch", SEVERITY_SUSPECT, TOPIC_BEATS,
        .title = "The notes keep another tempo",
        .meaning = "The notes keep a steady pulse that is not the one of the tempo map. The song "
                   "was recorded without the click, or converted from a format that counts in "
                   "seconds.",
        .reaction = "It sounds right. But bar numbers, clocks, quantizing and notation follow the "
                    "map, and drift through the music.",
        .example = "tick 0    Set Tempo 100 qpm, at 480 ticks a quarter\n"
                   "notes at ticks 0, 369, 738, 1108 ...    which is 130 qpm",
        .advice = "`midiscope fix --regrid` writes the tempo, signature and pickup that the notes "
                  "keep, and leaves each note at its time in seconds. `--regrid=QPM` chooses "
                  "between half and double.",
    },
    [FINDING_METER_MISMATCH] = {
        "meter-mismatch", SEVERITY_SUSPECT, TOPIC_BEATS,
        .title = "The music is in another meter",
        .meaning = "The rhythm, the melody and the harmony repeat after another number of beats "
                   "than the time signature has. A file with no signature counts as 4/4, and 1/4 "
                   "is no meter at all.",
        .reaction = "It sounds right. But bar numbers, metronomes and notation are wrong.",
        .example = "tick 0    Time Signature 4/4\n"
                   "bass, chord, chord, bass, chord, chord ...    a waltz",
        .advice = "Set the signature with `midiscope fix --signature`, or let `--regrid` write "
                  "the one that was found. `midiscope beats` shows the evidence.",
    },
    [FINDING_DOWNBEAT_MISMATCH] = {
        "downbeat-mismatch", SEVERITY_SUSPECT, TOPIC_BEATS,
        .title = "Bars start on another beat",
        .meaning = "The bars have the right length, but the long notes, the bass and the changes "
                   "of harmony keep falling on another beat than the first. A pickup or an odd "
                   "bar has no signature of its own.",
        .reaction = "It sounds right. But each bar line, and the accent of a metronome, is in the "
                    "wrong place.",
        .example = "tick 0      Time Signature 3/4, and a single upbeat\n"
                   "tick 480    the bass and the first chord",
        .advice = "Declare the short bar with `midiscope fix --pickup`, or let `--regrid` do it. "
                  "`midiscope beats` shows the evidence.",
    },
    [FINDING_GRID_OFFSET] = {
        "grid-offset", SEVERITY_SUSPECT, TOPIC_BEATS,
        .title = "All notes are equally late or early",
        .meaning = "The notes keep the tempo of the file, but all lie 15 ms or more before or "
                   "after its beats. The recording began between two beats, or its latency was "
                   "not taken out.",
        .reaction = "Alone it sounds right. Beside a metronome, or a device that follows its "
                    "clock, it is early or late.",
        .example = "notes at ticks 40, 520, 1000, 1480 ...    at 480 ticks a quarter",
        .advice = "`midiscope fix --regrid` moves the beats to the notes, and leaves each note at "
                  "its time in seconds.",
    },
    [FINDING_TRACK_DRIFT] = {
        "track-drift", SEVERITY_SUSPECT, TOPIC_BEATS,
        .title = "One track runs at another speed",
        .meaning = "The ticks of one track are longer or shorter than those of the others, by a "
                   "steady ratio. A step was rounded to whole ticks and added up, or files of two "
                   "divisions were merged.",
        .reaction = "Every player plays it so, and the parts move apart.",
        .example = "track 1    quarters of 128 ticks\n"
                   "track 2    triplets of 43 ticks, so 129 to the quarter",
        .request = "scale the ticks of such a track, so that it keeps time with the others",
    },
    [FINDING_FREE_TIME] = {
        "free-time", SEVERITY_NOTE, TOPIC_BEATS,
        .title = "A free performance",
        .meaning = "The notes keep neither the beat of the file nor a steady one of their own. "
                   "The tempo and the signature are only what the recorder had set.",
        .reaction = "It sounds right. Bar numbers and clocks mean nothing.",
        .example = "notes at 0.00, 0.61, 1.13, 1.83, 2.31 s ...",
        .advice = "Tap the beats into a track, or mark them in an audio editor. Then `midiscope "
                  "fix --beats SOURCE` builds a tempo map through them.",
    },

    [FINDING_STUCK_NOTE] = {
        "stuck-note", SEVERITY_WARNING, TOPIC_NOTES,
        .title = "A note is never released",
        .meaning = "Nothing ends it: no release of its key in any track of its port, no All Notes "
                   "Off and no reset. Drum hits on channel 10 are not reported.",
        .reaction = "Some silence it when the track or song ends. On others it sounds until the "
                    "synthesizer is reset.",
        .example = "00 90 3C 40    Note On\n"
                   "60 FF 2F 00    End of Track",
        .mend = "end stuck notes where their track ends",
    },
    [FINDING_ORPHAN_NOTE_OFF] = {
        "orphan-note-off", SEVERITY_NOTE, TOPIC_NOTES,
        .title = "A release has no note",
        .meaning = "A Note Off, or a Note On of velocity 0, is for a key that is not sounding in "
                   "its track.",
        .reaction = "It does nothing, unless another track is playing that key on that channel.",
        .example = "00 90 3C 40    Note On, C4\n"
                   "60 80 3C 40    Note Off\n"
                   "00 80 3C 40    and again",
        .advice = "Nothing needs doing, unless a note in another track is cut short.",
    },
    [FINDING_OVERLAPPING_NOTE] = {
        "overlapping-note", SEVERITY_NOTE, TOPIC_NOTES,
        .title = "Two notes of one key overlap",
        .meaning = "A second note starts on a key and channel before the first has ended. The "
                   "oldest is taken to end first. Drum hits on channel 10 are not reported.",
        .reaction = "The first release ends the older note, the newer one, or both.",
        .example = "tick 0     90 3C 40    Note On, C4\n"
                   "tick 96    90 3C 40    again\n"
                   "tick 96    80 3C 40    meant for the first, but may end the second",
        .advice = "Have the exporter end a note before it strikes the key again.",
    },
    [FINDING_ZERO_LENGTH_NOTE] = {
        "zero-length-note", SEVERITY_NOTE, TOPIC_NOTES,
        .title = "A note ends as it starts",
        .meaning = "Its Note On and its release share a tick.",
        .reaction = "It is heard as a click, or not at all. One that sorts releases first leaves "
                    "it sounding.",
        .example = "00 90 3C 40 00 80 3C 40    on and off, with a delta of 0",
        .advice = "Give it at least one tick, or export at a finer division.",
    },
    [FINDING_SILENCED_NOTE] = {
        "silenced-note", SEVERITY_SUSPECT, TOPIC_NOTES,
        .title = "A note is silenced as it starts",
        .meaning = "A key is struck again on the tick where its earlier note ends, and the "
                   "release comes second. A synthesizer ends both notes. Drum hits and notes "
                   "under a pedal are not reported.",
        .reaction = "The new note is a click, or is not heard. An editor still draws it at full "
                    "length.",
        .example = "tick 96    90 3C 40    the next note starts\n"
                   "tick 96    80 3C 40    meant for the note before, and ends both",
        .request = "release each key before it is struck again",
    },
    [FINDING_CUT_NOTE] = {
        "cut-note", SEVERITY_NOTE, TOPIC_NOTES,
        .title = "A note ends before its own release",
        .meaning = "The release of another note on the same key and channel ends it first, or All "
                   "Notes Off or a reset does. Drum hits and notes under a pedal are not "
                   "reported.",
        .reaction = "Most end the note early. Some count the notes of a key, and let it sound.",
        .example = "track 2    C4 from tick 0 to 384\n"
                   "track 3    C4 from tick 96 to 120, which ends both",
        .advice = "Give the two parts different channels, or shorten the first note.",
    },
    [FINDING_RELEASE_IN_OTHER_TRACK] = {
        "release-in-other-track", SEVERITY_NOTE, TOPIC_NOTES,
        .title = "A note is released by another track",
        .meaning = "Its own track never releases it, but another track on the same port and "
                   "channel does.",
        .reaction = "A synthesizer plays it correctly. An editor pairs notes within a track, and "
                    "may drop the note or hold it to the end.",
        .example = "track 2, tick 0      90 3C 40\n"
                   "track 3, tick 384    80 3C 40",
        .advice = "`--format 0` puts both events in one track.",
    },
    [FINDING_STUCK_PEDAL] = {
        "stuck-pedal", SEVERITY_NOTE, TOPIC_NOTES,
        .title = "A pedal is never lifted",
        .meaning = "The sustain or sostenuto pedal is still down when the song ends, and holds "
                   "notes.",
        .reaction = "The notes ring on after the end, and the next song may start with the pedal "
                    "down.",
        .example = "00 B0 40 7F    sustain on, and no B0 40 00 follows",
        .advice = "Have the exporter lift the pedal at the end.",
    },
    [FINDING_NO_NOTES] = {
        "no-notes", SEVERITY_NOTE, TOPIC_NOTES,
        .title = "The song has no notes",
        .meaning = "No Note On has a velocity above 0. That is normal for a file of tempos or of "
                   "SysEx.",
        .reaction = "They play silence, or report an empty song.",
        .example = "00 90 3C 00    velocity 0 is a release, not a note",
        .advice = "If it should have notes, check which tracks were exported, and their "
                  "velocities.",
    },
    [FINDING_LATE_PROGRAM] = {
        "late-program", SEVERITY_SUSPECT, TOPIC_SETUP,
        .title = "A program comes after its note",
        .meaning = "A Program Change follows a Note On of its channel on the same tick. Events of "
                   "one tick play in order, so the note gets the old instrument.",
        .reaction = "Most play the first note with the wrong instrument. Some sort programs "
                    "first, and hide the fault.",
        .example = "tick 0    90 3C 40    the note, on a piano\n"
                   "tick 0    C0 30       and then strings are chosen",
        .request = "put each program before the note that it is for",
    },
    [FINDING_UNUSED_BANK] = {
        "unused-bank", SEVERITY_SUSPECT, TOPIC_SETUP,
        .title = "Bank Select comes after its program",
        .meaning = "A bank takes effect only at the next Program Change. Here it follows the "
                   "program, and notes are played before another comes.",
        .reaction = "They play the instrument of the old bank.",
        .example = "C0 04       program 4\n"
                   "B0 00 08    bank 8, too late",
        .request = "put each Bank Select before its program",
    },
    [FINDING_RESET_WIPES_SETUP] = {
        "reset-wipes-setup", SEVERITY_SUSPECT, TOPIC_SETUP,
        .title = "A reset undoes the set-up",
        .meaning = "A GM, GS or XG reset comes after a program, volume, pan, expression or bend "
                   "range, and notes follow before that is set again.",
        .reaction = "Those that obey the reset play a piano at the default volume. Others sound "
                    "as was meant.",
        .example = "track 2, tick 0    C0 38                trumpet\n"
                   "track 3, tick 1    F0 7E 7F 09 01 F7    GM System On",
        .request = "put the reset before all other events",
    },
    [FINDING_CHANNEL_CONFLICT] = {
        "channel-conflict", SEVERITY_SUSPECT, TOPIC_SETUP,
        .title = "Two instruments share a channel",
        .meaning = "Two tracks choose different programs for one channel, and one of them then "
                   "plays notes with the other's program. A channel has only one instrument at a "
                   "time.",
        .reaction = "A synthesizer changes the instrument of both tracks. A DAW gives each track "
                    "its own, and hides the fault.",
        .example = "track 2, tick 0     C0 00    piano\n"
                   "track 3, tick 96    C0 28    violin, for track 2 too",
        .request = "move the other track to a free channel",
    },
    [FINDING_RESET_TOO_CLOSE] = {
        "reset-too-close", SEVERITY_NOTE, TOPIC_SETUP,
        .title = "A reset has no time to finish",
        .meaning = "A channel message follows a GM, GS or XG reset in under 50 ms. Hardware needs "
                   "about that long to reset.",
        .reaction = "Software synthesizers are not affected. Hardware may lose programs and the "
                    "first notes.",
        .example = "tick 0    F0 41 10 42 12 40 00 7F 00 41 F7    GS Reset\n"
                   "tick 0    C0 38",
        .advice = "For hardware, leave a set-up bar before the music.",
    },
    [FINDING_INCOMPLETE_PARAMETER] = {
        "incomplete-parameter", SEVERITY_NOTE, TOPIC_SETUP,
        .title = "Data Entry has no whole parameter number",
        .meaning = "An RPN is chosen by controllers 101 and 100, and an NRPN by 99 and 98. Here "
                   "Data Entry comes before both halves have been sent.",
        .reaction = "Some take the missing half for 0, some ignore the data, and some change the "
                    "parameter that was chosen last.",
        .example = "B0 65 00    RPN, upper half\n"
                   "B0 06 0C    a bend range of 12, but B0 64 00 is missing",
        .advice = "Send both halves of the number before the data.",
    },
    [FINDING_LONG_SILENCE] = {
        "long-silence", SEVERITY_WARNING, TOPIC_PLAYBACK,
        .title = "The song ends long after its notes",
        .meaning = "A song lasts to its latest End of Track, and that is over a minute after the "
                   "last note is heard. A drum hit with no release is given one second.",
        .reaction = "Some play the silence and some stop at the last note, so lengths and loops "
                    "differ.",
        .example = "tick 96       80 3C 40    the last note ends, at 0.5 s\n"
                   "tick 96000    FF 2F 00    End of Track, at 500 s",
        .advice = "`--trim` ends the song where its last note is heard.",
    },
    [FINDING_LONG_GAP] = {
        "long-gap", SEVERITY_SUSPECT, TOPIC_PLAYBACK,
        .title = "Nothing is heard for over 20 seconds",
        .meaning = "No note sounds for that long, before the first note or between two. A drum "
                   "hit counts as one second. A stray event, or a selection exported with the "
                   "bars before it, is the usual cause.",
        .reaction = "They wait, and seem to have stopped. Some skip the silence at the start.",
        .example = "tick 96      80 3C 40    a note ends, at 0.5 s\n"
                   "tick 9600    90 3E 40    the next starts, at 50 s",
        .request = "drop the whole bars of each long silence",
    },
    [FINDING_SEVERAL_PORTS] = {
        "several-ports", SEVERITY_NOTE, TOPIC_PLAYBACK,
        .title = "The tracks use several MIDI ports",
        .meaning = "Port events send the tracks to different outputs, each with 16 channels of "
                   "its own.",
        .reaction = "Many ignore ports. Tracks with the same channel number then share one "
                    "instrument, and end each other's notes.",
        .example = "track 2    FF 21 01 00    port 0\n"
                   "track 3    FF 21 01 01    port 1",
        .advice = "Use a player that has ports, or give each track a channel of its own.",
    },
    [FINDING_BEYOND_SPP] = {
        "beyond-spp", SEVERITY_NOTE, TOPIC_PLAYBACK,
        .title = "The song is too long for Song Position",
        .meaning = "Song Position Pointer counts sixteenth notes in 14 bits, which reaches 1024 "
                   "bars of 4/4.",
        .reaction = "Playing through is no trouble. After a jump past the limit, a follower is in "
                    "the wrong place.",
        .example = "F2 7F 7F    position 16383, the last that can be sent",
        .advice = "Split the song, or locate by MIDI Time Code.",
    },
    [FINDING_WIRE_OVERLOAD] = {
        "wire-overload", SEVERITY_NOTE, TOPIC_PLAYBACK,
        .title = "One cable cannot keep up",
        .meaning = "A DIN cable carries about one message a millisecond. With the tracks of one "
                   "port and the clocks on a cable, and no running status, a note would wait over "
                   "30 ms for its turn. The set-up at the start is left out. The worst place of "
                   "each port is reported.",
        .reaction = "Software synthesizers are not affected. On hardware, chords are smeared and "
                    "the beat stumbles.",
        .example = "33 notes at one tick    the last waits for 96 bytes: 30.7 ms",
        .advice = "For hardware, thin out controllers, or use more ports.",
    },
    [FINDING_CUT_RECORD] = {
        "cut-record", SEVERITY_ERROR, TOPIC_SCORES,
        .title = "An NMF file ends too soon",
        .meaning = "The file ends inside its header, its table of sections, or the records that "
                   "the header counts. Every whole record is shown.",
        .reaction = "Infrared refuses the whole file.",
        .example = "00 00 00 60 80 00 00 60 80 07    10 of a record's 16 bytes",
        .advice = "Compile or copy the score again.",
    },
    [FINDING_BAD_FIELD] = {
        "bad-field", SEVERITY_ERROR, TOPIC_SCORES,
        .title = "An NMF field is out of range",
        .meaning = "The basis, a count, the first section's start, a weight, an articulation or "
                   "a section number has a value that NMF does not allow. A record with no "
                   "weight is left out, and the others are shown.",
        .reaction = "Infrared refuses the whole file.",
        .example = "00 3E    articulation 62; the highest is 61",
        .advice = "Correct the program that wrote the file. All fields are big-endian, and "
                  "weight and pitch are stored with half their range added.",
    },
    [FINDING_AFTER_LAST_RECORD] = {
        "after-last-record", SEVERITY_NOTE, TOPIC_SCORES,
        .title = "Bytes follow the last NMF record",
        .meaning = "The file goes on after the records that its header counts. Those bytes are "
                   "not read.",
        .reaction = "Infrared ignores them too.",
        .example = "00 00 00 02    the header counts two records, and three follow",
        .advice = "If the bytes are records, correct the count at byte 12.",
    },
    [FINDING_NUMBER_TOO_LARGE] = {
        "number-too-large", SEVERITY_ERROR, TOPIC_SCORES,
        .title = "A score's number is too large",
        .meaning = "An NMF time needs over 31 bits. Or in a Ratioscore, a number has over 18 "
                   "digits before its point, a line lies past a million beats, or another stated "
                   "limit is passed. The message says how it was read.",
        .reaction = "Infrared stops with an error, and a converter may overflow.",
        .example = "**dtime    **ratio\n"
                   "1000001    3/2",
        .advice = "Look for a slip, or for a number in the wrong unit.",
    },
    [FINDING_TIME_BACKWARDS] = {
        "time-backwards", SEVERITY_ERROR, TOPIC_SCORES,
        .title = "A score's time runs backwards",
        .meaning = "A position in **time or **ms is below the one before it, or a time is "
                   "negative. In NMF, a section starts before the one before it, or a record "
                   "lies before its section. Notes are shown at the times they give.",
        .reaction = "Infrared refuses the file. A converter may end a note before it starts.",
        .example = "**time    **ratio\n"
                   "2.5       5/4\n"
                   "2.25      3/2",
        .advice = "Correct the time. Is it a length, where a position from the start is wanted?",
    },
    [FINDING_KEY_OUT_OF_RANGE] = {
        "key-out-of-range", SEVERITY_ERROR, TOPIC_SCORES,
        .title = "A score's pitch is out of range",
        .meaning = "A Ratioscore note lies outside MIDI's keys 0 to 127, or an NMF pitch outside "
                   "the 88 keys of a piano. A note that MIDI can hold is still played.",
        .reaction = "Infrared refuses the file. A converter may play another key.",
        .example = "**ratio\n"
                   "64         six octaves above C4 is key 132",
        .advice = "Correct the pitch, or the reference that it is counted from.",
    },
    [FINDING_TOKEN_COUNT] = {
        "token-count", SEVERITY_ERROR, TOPIC_SCORES,
        .title = "A line has too few or too many tokens",
        .meaning = "Each line of a Ratioscore needs one token for each spine, unless it begins "
                   "with !!. The tokens are given to the spines from the left.",
        .reaction = "Humdrum programs refuse the score.",
        .example = "**recip    **ratio    **drum\n"
                   "4          3/2",
        .advice = "Fill each empty place with . on a line of data, or with *, ! or = on a line "
                  "that begins so.",
    },
    [FINDING_NOT_TAB_SEPARATED] = {
        "not-tab-separated", SEVERITY_ERROR, TOPIC_SCORES,
        .title = "Spines are not separated by tabs",
        .meaning = "A line has one token for each spine only if its spaces, commas or semicolons "
                   "are taken for tabs. It is read that way.",
        .reaction = "Humdrum programs see too few tokens, and refuse the score.",
        .example = "**recip,**ratio\n"
                   "4,3/2",
        .advice = "Make the editor keep tabs, or save the sheet as tab-separated text.",
    },
    [FINDING_BAD_TOKEN] = {
        "bad-token", SEVERITY_ERROR, TOPIC_SCORES,
        .title = "A token cannot be read",
        .meaning = "A token is not what its spine or its line calls for. A bad pitch is read as "
                   "a rest, a line with a bad time does not move the time on, and a bad "
                   "interpretation is ignored.",
        .reaction = "A converter may use whatever part of it looks like a number.",
        .example = "**recip    **ratio\n"
                   "4          (3/2",
        .advice = "Correct the token; doc/ratioscore.md lists the forms.",
    },
    [FINDING_DECIMAL_COMMA] = {
        "decimal-comma", SEVERITY_WARNING, TOPIC_SCORES,
        .title = "A number has a comma",
        .meaning = "A comma between digits is read as a decimal point, so 1,500 is one and a "
                   "half.",
        .reaction = "A converter may stop reading at the comma.",
        .example = "**dtime    **ratio\n"
                   "0,5        1",
        .advice = "Write a decimal point, and nothing between thousands.",
    },
    [FINDING_ZERO_DENOMINATOR] = {
        "zero-denominator", SEVERITY_ERROR, TOPIC_SCORES,
        .title = "A fraction divides by zero",
        .meaning = "A time, a rhythm or a ratio has no value. Such a pitch is read as a rest, "
                   "and such a time does not move the time on.",
        .reaction = "A converter may crash, or play an arbitrary key.",
        .example = "**dtime    **ratio\n"
                   "1          3/0",
        .advice = "Correct the fraction.",
    },
    [FINDING_NESTED_TOO_DEEP] = {
        "nested-too-deep", SEVERITY_ERROR, TOPIC_SCORES,
        .title = "A pitch is nested too deeply",
        .meaning = "Brackets and powers in a pitch may be nested 32 deep. A deeper pitch is read "
                   "as a rest.",
        .reaction = "A converter may read it, or run out of stack.",
        .example = "(((((((((((((((((((((((((((((((((2)))))))))))))))))))))))))))))))))",
        .advice = "Simplify the expression.",
    },
    [FINDING_TEMPO_IN_TWO_SEGMENTS] = {
        "tempo-in-two-segments", SEVERITY_ERROR, TOPIC_SCORES,
        .title = "Two segments set the tempo",
        .meaning = "The segments of a Ratioscore play together under one tempo map. The first "
                   "segment that has *MM gives it, and *MM in later ones is ignored.",
        .reaction = "A converter may mix the two maps, so that neither segment keeps its time.",
        .example = "**ratio    the first segment\n"
                   "*MM90\n"
                   "*-\n"
                   "**drum     the second\n"
                   "*MM120",
        .advice = "Keep *MM in one segment, and scale the other's times.",
    },
    [FINDING_MISPLACED_TEMPO] = {
        "misplaced-tempo", SEVERITY_WARNING, TOPIC_SCORES,
        .title = "A tempo stands in the wrong spine",
        .meaning = "*MM belongs in the timeline's spine, or in a **ratio or **drum spine if "
                   "there is no timeline. Elsewhere it is ignored.",
        .reaction = "The Ratioscore converter obeys it in a **ratio spine, though its "
                    "documentation does not.",
        .example = "**recip    **ratio\n"
                   "*          *MM120",
        .advice = "Move *MM to the spine that keeps the time.",
    },
    [FINDING_TWO_GRACES] = {
        "two-graces", SEVERITY_WARNING, TOPIC_SCORES,
        .title = "Two grace notes come in a row",
        .meaning = "Ratioscore supports one grace note before a beat. Here a spine has another, "
                   "which is played in the second half of the first one's time.",
        .reaction = "A converter may play them together, or lose one.",
        .example = "**recip    **ratio\n"
                   "q          9/8\n"
                   "q          5/4\n"
                   "4          3/2",
        .advice = "Give the notes short lengths of their own.",
    },
    [FINDING_UNAPPLIED_FILTER] = {
        "unapplied-filter", SEVERITY_WARNING, TOPIC_SCORES,
        .title = "A filter is not applied",
        .meaning = "Of Humdrum's filters only extract -s is applied, and only if its list is "
                   "sound. Others, such as myank, can repeat and reorder bars, so the times "
                   "shown may not be those of the converter's file.",
        .reaction = "The Ratioscore converter applies it before it reads the score.",
        .example = "!!!filter: myank -m 1,1,2",
        .advice = "Apply the filter with the Humdrum tools, and open the result.",
    },
    [FINDING_MISSPELLED_SPINE] = {
        "misspelled-spine", SEVERITY_WARNING, TOPIC_SCORES,
        .title = "A spine's kind looks misspelled",
        .meaning = "The name is one letter away from a timeline, **ratio or **drum, and the "
                   "spine is skipped as unknown; or it differs only by capitals, and is read.",
        .reaction = "A converter skips the spine. Without its timeline, every line lasts one "
                    "beat.",
        .example = "**dtiem    **ratio",
        .advice = "Correct the name.",
    },
    [FINDING_SPINE_CHANGE] = {
        "spine-change", SEVERITY_ERROR, TOPIC_SCORES,
        .title = "Spines split, join or end apart",
        .meaning = "Humdrum's *^, *v, *x and *+, and a *- in only some spines, have no meaning "
                   "in Ratioscore. They are not followed, so later tokens may be given to the "
                   "wrong spine.",
        .reaction = "A converter may lose the notes of a new spine.",
        .example = "**recip    **ratio\n"
                   "*          *^",
        .advice = "Give each voice a spine from the start, or a segment of its own.",
    },
    [FINDING_OUTSIDE_SEGMENT] = {
        "outside-segment", SEVERITY_ERROR, TOPIC_SCORES,
        .title = "A line belongs to no spines",
        .meaning = "Only lines that begin with !! may stand before the line of ** that opens the "
                   "spines, or after the line of *- that ends them. Any other is ignored.",
        .reaction = "Humdrum programs refuse the score.",
        .example = "A short tune\n"
                   "**ratio",
        .advice = "Begin the line with !! to make it a comment, or move it.",
    },
    [FINDING_UNENDED_SEGMENT] = {
        "unended-segment", SEVERITY_WARNING, TOPIC_SCORES,
        .title = "The spines are never ended",
        .meaning = "No line of *- follows the last line of a segment. All its lines are read.",
        .reaction = "Humdrum programs may refuse the score.",
        .example = "**ratio\n"
                   "1\n"
                   "3/2        and nothing more",
        .advice = "Add a line with *- for each spine, unless the score has lost its end.",
    },
    [FINDING_BAD_PACKING] = {
        "bad-packing", SEVERITY_ERROR, TOPIC_PACKING,
        .title = "gzip, hex or base64 data is damaged",
        .meaning = "gzip data is cut short or fails its checksum, a hex byte is mistyped, a dump "
                   "has lost a row, or base64 holds a character that is no digit. All that can be "
                   "decoded is read, so other findings may only follow from this one.",
        .reaction = "gunzip and base64 stop with an error. xxd goes on with the wrong bytes.",
        .example = "00 9O 3C 40    the letter O for a zero",
        .advice = "Correct the text, or fetch the file again.",
    },
    [FINDING_SECOND_SONG] = {
        "second-song", SEVERITY_WARNING, TOPIC_PACKING,
        .title = "A text holds more than one song",
        .meaning = "Another array, string or block of base64 with MIDI data follows the first. "
                   "Only the first is read.",
        .reaction = "A program that has the text in its source may play either.",
        .example = "intro[] = {0x4D, 0x54, ...};\n"
                   "theme[] = {0x4D, 0x54, ...};",
        .advice = "Copy each song to a file of its own.",
    },
    [FINDING_BAD_RECORD] = {
        "bad-record", SEVERITY_ERROR, TOPIC_PACKING,
        .title = "A midicsv line or clip packet is bad",
        .meaning = "A line names no known record, or a field is missing or out of range. In a "
                   "MIDI 2.0 clip, a packet is cut short or undefined, or the packets of a "
                   "message are out of order. That line or message is left out, and the rest is "
                   "read.",
        .reaction = "csvmidi reports the line and leaves it out.",
        .example = "1, 0, Note_on_c, 16, 60, 80    channels are 0 to 15",
        .advice = "Correct the line, or the program that wrote the clip.",
    },
    [FINDING_MISPLACED_RECORD] = {
        "misplaced-record", SEVERITY_WARNING, TOPIC_PACKING,
        .title = "A line or packet is out of place",
        .meaning = "Times run backwards in a track, a line has too many fields, the Header has "
                   "the wrong number of tracks, or a record that opens or ends something is "
                   "missing. Every event is read, at the time that it gives.",
        .reaction = "csvmidi drops an event that is out of order, and loses a track that is never "
                    "ended.",
        .example = "1, 96, Note_off_c, 0, 60, 0\n"
                   "1, 0, Note_on_c, 0, 60, 80",
        .advice = "Correct the text if other programs must read it. `fix` writes a sound file "
                  "from it as it is.",
    },
    [FINDING_MIDI_2_ONLY] = {
        "midi-2-only", SEVERITY_NOTE, TOPIC_PACKING,
        .title = "A clip holds what MIDI 1.0 cannot",
        .meaning = "A MIDI 2.0 clip is shown as MIDI 1.0. Per-note and relative controllers, "
                   "8-bit data, chord names and system messages are left out. A tempo is rounded "
                   "to a microsecond a quarter, and a division above 32767 is reduced.",
        .reaction = "A MIDI 2.0 player uses them.",
        .example = "40 60 3C 00 80 00 00 00    a pitch bend of one note",
        .advice = "Nothing is wrong with the clip.",
    },
};
// clang-format on
