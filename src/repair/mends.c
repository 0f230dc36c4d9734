#include "repair/mends.h"

#include "check/beat_checks.h"
#include "check/checker.h"
#include "check/delta_check.h"
#include "check/lost_byte.h"
#include "check/meter_checks.h"
#include "check/setup_checks.h"
#include "repair/event_table.h"
#include "timeline/note_reader.h"

enum {
    MOST_ROUNDS = 64 /* one mend can uncover the next */
};

bool mend_lost_bytes(struct workpiece *work)
{
    const struct song *song = work->song;
    const struct lost_bytes lost = lost_bytes_find(song);
    const char *file = (const char *)song->file.bytes;
    const struct container container = song->layout.container;
    uint32_t copied = container.kind == CONTAINER_SMF ? 0 : container.start;
    struct text bytes = {0};

    if (lost.count == 0)
        return true;
    for (const struct lost_byte *byte = lost.items; byte < lost.items + lost.count; byte++) {
        const struct track *track = &song->file_tracks[byte->track];
        const uint32_t length = track->end_offset - track->start_offset + 1;

        text_add_bytes(&bytes, file + copied, track->start_offset - sizeof length - copied);
        for (int shift = 24; shift >= 0; shift -= 8)
            text_add_char(&bytes, (char)(length >> shift));
        text_add_bytes(&bytes, file + track->start_offset, byte->offset - track->start_offset);
        text_add_char(&bytes, (char)byte->value);
        copied = byte->offset;
        text_format(&work->changes->lines,
                    "put back the byte that track %u lost before byte %u; its value, %02X, is a "
                    "guess, so listen to that place\n",
                    byte->track + 1U, byte->offset, byte->value);
    }
    text_add_bytes(&bytes, file + copied, container.end - copied);
    return workpiece_take_bytes(work, &bytes);
}

static bool mend_negative_deltas(struct workpiece *work)
{
    struct event_table table;

    if (work->song->damage.counts[DAMAGE_NEGATIVE_DELTA] == 0)
        return true;

    int64_t *ticks = calloc(work->song->file_track_count, sizeof *ticks);

    event_table_load(&table, work->song);
    table.is_out_of_memory |= !ticks;
    for (size_t i = 0; ticks && i < table.rows.count; i++) {
        struct table_row *row = &table.rows.items[i];
        int64_t *tick = &ticks[row->track];
        const uint32_t back = event_ticks_back(&row->event, (uint64_t)MAX(*tick, 0));

        *tick += back != 0 ? -(int64_t)back : row->event.delta;
        row->tick = (uint64_t)MAX(*tick, 0);
    }
    free(ticks);
    return event_table_store(&table, work);
}

/* A note that would get no length there is held to the end of the song, as it is heard now. */
static void add_release(struct event_table *table, const struct note *note)
{
    const uint64_t track_end_tick = table->song->file_tracks[note->track].end_tick;

    event_table_add(
        table, (struct event){
                   .tick = track_end_tick > note->tick ? track_end_tick : table->song->end_tick,
                   .type = EVENT_NOTE_OFF,
                   .track = note->track,
                   .status = STATUS_NOTE_OFF | note->channel,
                   .values = {note->key, MIDI_PLAIN_VELOCITY},
               });
}

static bool may_have_stuck_notes(const struct song *song)
{
    for (size_t i = 0; i < song->track_count; i++) {
        if (song->tracks[i].has_open_notes)
            return true;
    }
    return false;
}

static bool mend_stuck_notes(struct workpiece *work)
{
    struct event_table table = {0};
    struct note_reader reader;
    struct note note;

    if (!may_have_stuck_notes(work->song))
        return true;
    if (!note_reader_open(&reader, work->song))
        return FAIL_NO_MEMORY(work->failure);
    while (note_reader_next(&reader, &note)) {
        if (note.heard_ending != HEARD_KEY_STAYS_DOWN || note.channel == MIDI_DRUM_CHANNEL)
            continue;
        if (!table.song)
            event_table_load(&table, work->song);
        add_release(&table, &note);
        work->changes->mended[FINDING_STUCK_NOTE]++;
    }
    table.is_out_of_memory |= reader.is_out_of_memory;
    note_reader_close(&reader);
    if (!table.song)
        return !table.is_out_of_memory || FAIL_NO_MEMORY(work->failure);
    return event_table_store(&table, work);
}

/* Each of these mends one finding, and says whether it could. */

/* A short track of tempos shows nothing by itself, so it goes with the others if all agree. */
static bool read_deltas_as_ticks(struct event_table *table, const struct finding *finding)
{
    const struct song *song = table->song;
    bool is_every_track = true;

    for (size_t i = 0; i < song->track_count && is_every_track; i++)
        is_every_track = track_delta_trend(&song->tracks[i]).never_falls;
    for (struct table_row *row = table->rows.items; row <= ARRAY_LAST(&table->rows); row++) {
        if (is_every_track || row->track + 1U == finding->track_number)
            row->tick = row->event.delta;
    }
    return true;
}

/* Tempos and signatures are for the whole song, so they stay. */
static bool scale_track(struct event_table *table, const struct finding *finding)
{
    for (struct table_row *row = table->rows.items; row <= ARRAY_LAST(&table->rows); row++) {
        if (row->track + 1U == finding->track_number && row->event.type != EVENT_TEMPO &&
            row->event.type != EVENT_TIME_SIGNATURE)
            row->tick = tick_key(
                ratio_round(ratio_divide(ratio_whole(row->tick), slowness_of_finding(finding))));
    }
    return true;
}

static bool put_reset_first(struct event_table *table, const struct finding *finding)
{
    const struct song *song = table->song;
    struct table_row *reset = event_table_find(table, finding->offset);
    const struct track *track = song->tracks;

    while (track->port != song->file_tracks[reset->track].port)
        track++;
    *reset = (struct table_row){reset->event, 0, 0, track->index};
    return true;
}

static bool move_to_free_channel(struct event_table *table, const struct finding *finding)
{
    const struct event program = event_table_find(table, finding->offset)->event;
    uint8_t channel;

    if (!find_free_channel(table->song, table->song->file_tracks[program.track].port, &channel))
        return false;
    for (struct table_row *row = table->rows.items; row <= ARRAY_LAST(&table->rows); row++) {
        struct event *event = &row->event;

        if (event->track == program.track && event_is_channel(event) &&
            event_channel(event) == event_channel(&program))
            event->status = (uint8_t)((event->status & 0xF0) | channel);
    }
    return true;
}

/* Moves the Bank Selects of a channel that lie between two rows. */
static void move_banks(const struct event_table *table, struct table_row *first,
                       const struct table_row *last)
{
    for (struct table_row *row = first + 1; row < last; row++) {
        const struct event *event = &row->event;

        if (event->type == EVENT_CONTROL && (event->values[0] & ~CONTROLLER_BANK_FINE) == 0 &&
            song_channel_of(table->song, event) == song_channel_of(table->song, &first->event))
            table_row_move_before(row, first);
    }
}

static bool put_bank_first(struct event_table *table, const struct finding *finding)
{
    move_banks(table, event_table_find(table, finding->details[0]),
               event_table_find(table, finding->details[1]));
    return true;
}

static bool put_program_first(struct event_table *table, const struct finding *finding)
{
    struct table_row *note = event_table_find(table, finding->details[0]);
    struct table_row *program = event_table_find(table, finding->offset);

    move_banks(table, note, program);
    table_row_move_before(program, note);
    return true;
}

/* A release stays in its track, so that editors still pair it. In another track than the note's,
 * only an earlier tick can put it first. */
static bool put_release_first(struct event_table *table, const struct finding *finding)
{
    const struct table_row *note = event_table_find(table, finding->offset);
    struct table_row *release = event_table_find(table, finding->details[1]);

    if (release->event.track != note->event.track)
        release->tick = release->event.tick - 1;
    else if (release->order > note->order)
        table_row_move_before(release, note);
    return true;
}

static bool move_to_bar_line(struct event_table *table, const struct finding *finding)
{
    const struct song *song = table->song;
    const struct ratio line =
        tempo_map_tick_at_quarter(&song->time.tempo, nearest_bar_line_quarter(song, finding->tick));
    struct signature short_bar;

    if (!ratio_is_whole(line) || short_bar_before(song, finding->tick, &short_bar))
        return false;
    for (struct table_row *row = table->rows.items; row <= ARRAY_LAST(&table->rows); row++) {
        if (row->event.type == EVENT_TIME_SIGNATURE && row->event.tick == finding->tick)
            row->tick = tick_key(ratio_floor(line));
    }
    return true;
}

struct mender {
    enum finding_code code;
    bool changes_the_rest; /* so the song must be checked again after each */
    bool (*mend)(struct event_table *table, const struct finding *finding);
};

/* In the order that they run. */
static const struct mender menders[] = {
    {FINDING_ABSOLUTE_DELTAS, false, read_deltas_as_ticks},
    {FINDING_TRACK_DRIFT, false, scale_track},
    {FINDING_RESET_WIPES_SETUP, false, put_reset_first},
    {FINDING_CHANNEL_CONFLICT, true, move_to_free_channel},
    {FINDING_LATE_PROGRAM, false, put_program_first},
    {FINDING_UNUSED_BANK, false, put_bank_first},
    {FINDING_SILENCED_NOTE, false, put_release_first},
    {FINDING_SIGNATURE_OFF_BAR, true, move_to_bar_line},
};

static bool mend_once(struct workpiece *work, const struct mender *mender, uint32_t *count)
{
    struct event_table table = {0};
    const struct progress progress = workpiece_progress(work, REPAIR_MENDING);
    struct checker checker;

    *count = 0;
    if (!checker_run_for(&checker, work->song, mender->code, &progress, work->failure))
        return false;
    if (checker.counts[mender->code] > 0)
        event_table_load(&table, work->song);
    for (size_t i = 0; i < checker.findings.count && !table.is_out_of_memory &&
                       !(mender->changes_the_rest && *count > 0);
         i++) {
        if (checker.findings.items[i].code == mender->code)
            *count += mender->mend(&table, &checker.findings.items[i]);
    }
    checker_close(&checker);
    work->changes->requested[mender->code] += *count;
    return !table.song || event_table_store(&table, work);
}

bool mend_events(struct workpiece *work)
{
    if (!mend_negative_deltas(work))
        return false;
    for (const struct mender *mender = menders; mender < menders + COUNT_OF(menders); mender++) {
        uint32_t count = edit_list_has(work->edits, (struct edit){EDIT_MEND, .code = mender->code});

        for (int round = 0; round < MOST_ROUNDS && count > 0; round++) {
            if (!mend_once(work, mender, &count))
                return false;
        }
    }
    return mend_stuck_notes(work);
}
