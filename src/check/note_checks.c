#include "check/note_checks.h"

#include "describe/describe.h"

enum {
    NO_KEY = MIDI_CHANNELS * MIDI_KEYS
};

/* One key of one channel. The oldest open note ends first, so counts say all that is needed. */
struct key_state {
    uint64_t tick; /* of the latest start, while a note is open */
    uint32_t open;
};

struct note_check {
    struct track_reader reader;
    struct key_state keys[NO_KEY + 1]; /* the last soaks up what is no note */
    uint32_t older[NO_KEY];            /* open notes begun before `tick` */
};

void note_add_subject(struct text *out, const struct finding *finding)
{
    const uint8_t channel = (uint8_t)(finding->details[0] / MIDI_KEYS);

    describe_key(out, channel, finding->details[0] % MIDI_KEYS);
    text_format(out, " on channel %u", channel + 1U);
}

static void word_orphan(struct text *out, const struct song *song, const struct finding *finding)
{
    (void)song;
    note_add_subject(out, finding);
    text_add(out, " is released, but its track has no such note; it may end another track's note.");
}

static void word_overlap(struct text *out, const struct song *song, const struct finding *finding)
{
    (void)song;
    note_add_subject(out, finding);
    text_add(out, " is struck while it sounds; the next release may end either note, or both.");
}

static void word_no_length(struct text *out, const struct song *song, const struct finding *finding)
{
    (void)song;
    note_add_subject(out, finding);
    text_add(out, " ends at the tick it starts; it may click, be dropped or stick.");
}

static void check_event(struct note_check *check, struct finding_log *log,
                        const struct event *event)
{
    const uint32_t index = (uint32_t)event_channel(event) * MIDI_KEYS + event->values[0];
    struct key_state *key = &check->keys[index];
    uint32_t *older = &check->older[index];
    struct finding finding = finding_at_event(0, NULL, event->tick, event->offset);

    if (event_starts_note(event)) {
        /* Drum hits are often never released, and every later hit would count. */
        if (key->open > 0 && event_channel(event) != MIDI_DRUM_CHANNEL) {
            finding.code = FINDING_OVERLAPPING_NOTE;
            finding.wording = word_overlap;
        }
        if (key->tick != event->tick)
            *older = key->open;
        *key = (struct key_state){event->tick, key->open + 1};
    } else if (key->open == 0) {
        finding.code = FINDING_ORPHAN_NOTE_OFF;
        finding.wording = word_orphan;
    } else {
        key->open--;
        if (*older > 0) {
            --*older;
        } else if (key->tick == event->tick) {
            finding.code = FINDING_ZERO_LENGTH_NOTE;
            finding.wording = word_no_length;
        }
    }
    finding.details[0] = index;
    if (finding.wording)
        finding_log_add(log, finding);
}

/* The hot loop: it passes at most `most` events, and stops before any that needs a closer look.
 * It has no branch on what an event is, since notes start and end at random. The scan has shown
 * that each of these events is whole. */
static void pass_ordinary_events(struct note_check *check, const struct track *track, uint32_t most)
{
    struct track_place place = check->reader.place;
    uint32_t status = place.running_status;
    uint32_t left = most;

    for (struct plain_event plain;
         left > 0 && decode_plain(track->file + place.offset, status, &plain); left--) {
        const uint64_t tick = place.tick + plain.delta;
        const uint32_t is_note = plain.status < STATUS_KEY_PRESSURE;
        const uint32_t starts = plain.status >> 4 & (plain.values > 0xFF);
        const uint32_t index = (plain.status & 0x0F) * MIDI_KEYS + (plain.values & MIDI_DATA_MAX);
        struct key_state *key = &check->keys[NO_KEY ^ ((NO_KEY ^ index) & -is_note)];
        const uint32_t is_odd = (key->open + starts != 1) | ((key->tick == tick) & (starts ^ 1));

        if (is_odd & is_note)
            break;
        *key = (struct key_state){tick, starts};
        place.tick = tick;
        place.offset += plain.size;
        status = plain.status;
    }
    place.running_status = (uint8_t)status;
    check->reader = (struct track_reader){place, check->reader.index + most - left};
}

static void forget_keys(struct note_check *check, uint32_t channels)
{
    for (uint32_t channel = 0; channel < MIDI_CHANNELS; channel++) {
        if (!(channels >> channel & 1))
            continue;
        memset(&check->keys[channel * MIDI_KEYS], 0, MIDI_KEYS * sizeof *check->keys);
        memset(&check->older[channel * MIDI_KEYS], 0, MIDI_KEYS * sizeof *check->older);
    }
}

void check_notes(struct finding_log *log, const struct song *song, struct event_tally *tally)
{
    struct note_check check = {0};
    struct event event;

    for (const struct track *track = song->tracks; track < song->tracks + song->track_count;
         track++) {
        for (check.reader = track_start(track); track_has_more(track, &check.reader);) {
            const uint32_t first = check.reader.index;

            pass_ordinary_events(&check, track, MIN(EVENTS_PER_REPORT, track->event_count - first));
            if (track_read(track, &check.reader, &event) && event.type <= EVENT_NOTE_ON)
                check_event(&check, log, &event);
            if (!event_tally_add(tally, check.reader.index - first))
                return;
        }
        forget_keys(&check, track->channels);
    }
}
