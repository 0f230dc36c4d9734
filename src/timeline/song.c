#include "timeline/song.h"

#include "import/score_reader.h"
#include "time/grid.h"
#include "timeline/scan.h"

enum {
    ENCODING_SAMPLE_BYTES = 1 << 16
};

static bool choose_tracks(struct song *song, uint32_t sequence, struct failure *failure)
{
    const size_t count = song->layout.tracks.count;
    const bool has_sequences = song->layout.format == 2 && count > 0;

    if (sequence > 1 && !has_sequences)
        return FAIL(failure, "no sequence %u: only a format 2 file has more than one", sequence);
    if (sequence > count && has_sequences)
        return FAIL(failure, "no sequence %u: the file has %zu", sequence, count);
    song->file_tracks = calloc(MAX(count, 1), sizeof *song->file_tracks);
    if (!song->file_tracks)
        return FAIL_NO_MEMORY(failure);
    song->file_track_count = count;
    song->tracks = &song->file_tracks[sequence - 1];
    song->track_count = has_sequences ? 1 : count;
    return true;
}

static void add_up_tracks(struct song *song)
{
    for (size_t i = 0; i < song->track_count; i++) {
        const struct track *track = &song->tracks[i];

        if (track->note_count > 0 &&
            (song->note_count == 0 || track->first_note_tick < song->first_note_tick))
            song->first_note_tick = track->first_note_tick;
        song->event_count += track->event_count;
        song->note_count += track->note_count;
        song->channels |= track->channels;
        song->end_tick = MAX(song->end_tick, track->end_tick);
        song->last_note_end_tick = MAX(song->last_note_end_tick, track->last_note_end_tick);
    }
}

static void number_ports(struct song *song)
{
    uint16_t numbers[SMF_MAX_PORTS] = {0}; /* the index, plus 1 */
    bool has_notes[SMF_MAX_PORTS] = {false};

    for (size_t i = 0; i < song->track_count; i++) {
        struct track *track = &song->file_tracks[song->tracks[i].index];

        if (numbers[track->port] == 0)
            numbers[track->port] = ++song->port_count;
        track->port_index = (uint8_t)(numbers[track->port] - 1);
        if (track->note_count > 0 && !has_notes[track->port])
            song->note_port_count++;
        has_notes[track->port] |= track->note_count > 0;
    }
    song->port_count = MAX(song->port_count, 1);
}

/* Takes the harvest's tempos and signatures. */
static bool build_time_map(struct song *song, struct harvest *harvest,
                           const struct song_options *options)
{
    struct time_map *time = &song->time;
    const struct division division = division_from_header(song->layout.division);

    for (enum map_kind kind = 0; kind < MAP_KIND_COUNT; kind++) {
        time->stored[kind] = harvest->map_events[kind];
        harvest->map_events[kind] = (struct map_event_list){0};
    }
    if (!time_map_build(time, division))
        return false;
    song->has_smpte_offset = harvest->smpte_offset.type == EVENT_SMPTE_OFFSET;
    if (song->has_smpte_offset) {
        time->timecode_offset = song_smpte_offset(song, &harvest->smpte_offset);
        time->frame_rate = time->timecode_offset.start.rate;
    }
    if (options->has_frame_rate)
        time->frame_rate = options->frame_rate;
    if (options->samples_per_second != 0)
        time->samples_per_second = options->samples_per_second;
    return true;
}

static void guess_encoding(struct song *song, const struct harvest *harvest)
{
    struct text sample = {0};

    for (size_t i = 0; i < harvest->legacy_text.count && sample.length < ENCODING_SAMPLE_BYTES;
         i++) {
        const struct text_span *span = &harvest->legacy_text.items[i];

        text_add_bytes(&sample, (const char *)song->file.bytes + span->offset,
                       MIN(span->size, ENCODING_SAMPLE_BYTES));
        text_add_char(&sample, '\n');
    }
    encoding_guess(&song->encoding, text_string(&sample), sample.length);
    text_free(&sample);
}

static bool index_file(struct song *song, const struct song_options *options,
                       const struct progress *progress, struct failure *failure)
{
    const uint32_t sequence = MAX(options->sequence, 1);
    const char *encoding = song->score ? NULL : options->encoding; /* a rendering is in UTF-8 */
    struct harvest harvest = {0};

    if ((encoding && !encoding_force(&song->encoding, encoding, failure)) ||
        !smf_layout_read(&song->layout, &song->file, &song->damage, failure) ||
        !choose_tracks(song, sequence, failure))
        return false;
    if (!scan_tracks(&song->file, &song->layout, sequence - 1, song->file_tracks, &harvest,
                     progress)) {
        harvest_free(&harvest);
        return FAIL_STOPPED(failure);
    }
    add_up_tracks(song);
    number_ports(song);
    memcpy(song->landmarks, harvest.landmarks, sizeof song->landmarks);
    memset(harvest.landmarks, 0, sizeof harvest.landmarks);
    song->loop = loop_find(song);
    damage_merge(&song->damage, &harvest.damage);
    if (!encoding)
        guess_encoding(song, &harvest);

    const bool is_whole = !harvest.is_out_of_memory && !song->damage.is_out_of_memory &&
                          build_time_map(song, &harvest, options);

    harvest_free(&harvest);
    return is_whole || FAIL_NO_MEMORY(failure);
}

/* Puts a score's rendering in the place of the file. */
static bool render_if_score(struct song *song, const struct song_options *options,
                            struct failure *failure)
{
    struct buffer source = song->file;
    const enum score_format format = score_recognise(source.bytes, source.size);

    if (format == SCORE_NONE)
        return true;
    song->score = malloc(sizeof *song->score);
    if (!song->score)
        return FAIL_NO_MEMORY(failure);

    const bool is_read =
        score_read(song->score, format, source.bytes, source.size,
                   &(struct score_options){options->encoding, options->nmf}, &song->file, failure);

    buffer_free(&source);
    return is_read;
}

static bool finish_opening(struct song *song, const struct song_options *options,
                           const struct progress *progress, struct failure *failure)
{
    song->options = *options;
    if (packing_remove(&song->packing, &song->file, failure) &&
        render_if_score(song, options, failure) && index_file(song, options, progress, failure))
        return true;
    song_close(song);
    return false;
}

/* Reading takes about as long as the scan. */
bool song_load(struct song *song, const char *path, const struct song_options *options,
               const struct progress *progress, struct failure *failure)
{
    const struct progress scanning = progress_part(progress, 1, 2, 2);

    *song = (struct song){0};
    return buffer_load(&song->file, path, packing_may_hold_song, failure) &&
           finish_opening(song, options, &scanning, failure);
}

bool song_open(struct song *song, const char *path, const struct song_options *options,
               struct failure *failure)
{
    return song_load(song, path, options, NULL, failure);
}

bool song_open_bytes(struct song *song, const void *bytes, size_t size,
                     const struct song_options *options, struct failure *failure)
{
    *song = (struct song){0};
    return buffer_copy(&song->file, bytes, size, failure) &&
           finish_opening(song, options, NULL, failure);
}

bool song_open_like(struct song *song, struct text *bytes, const struct song *model,
                    struct failure *failure)
{
    const uint8_t *header = (const uint8_t *)bytes->bytes;
    struct song_options options = model->options;

    if (big_endian(header + SMF_FORMAT_OFFSET, 2) != 2 ||
        big_endian(header + SMF_TRACK_COUNT_OFFSET, 2) < options.sequence)
        options.sequence = 0;
    if (model->score)
        options.encoding = NULL;
    *song = (struct song){0};
    return buffer_take(&song->file, bytes, failure) &&
           finish_opening(song, &options, NULL, failure);
}

void song_close(struct song *song)
{
    for (size_t i = 0; i < song->file_track_count; i++)
        free(song->file_tracks[i].checkpoints);
    free(song->file_tracks);
    for (enum landmark kind = 0; kind < LANDMARK_COUNT; kind++)
        ARRAY_FREE(&song->landmarks[kind]);
    time_map_free(&song->time);
    encoding_close(&song->encoding);
    damage_log_free(&song->damage);
    smf_layout_free(&song->layout);
    buffer_free(&song->file);
    packing_free(&song->packing);
    if (song->score)
        score_free(song->score);
    free(song->score);
    *song = (struct song){0};
}

struct position song_end(const struct song *song)
{
    return position_at_tick(&song->time, song->end_tick);
}

struct ratio song_seconds(const struct song *song, uint64_t tick)
{
    return tempo_map_seconds(&song->time.tempo, ratio_whole(tick));
}

int128 song_bar_count(const struct song *song)
{
    const struct position end = song_end(song);

    return grid_ceiling(&song->time, GRID_BAR, &end);
}

size_t song_tempo_row_count(const struct song *song)
{
    const size_t count = time_map_change_count(&song->time);

    return count + (time_map_change_tick(&song->time, count - 1) < song->end_tick);
}

uint64_t song_tempo_row_tick(const struct song *song, size_t row)
{
    return row < time_map_change_count(&song->time) ? time_map_change_tick(&song->time, row)
                                                    : song->end_tick;
}

struct timecode_offset song_smpte_offset(const struct song *song, const struct event *event)
{
    struct timecode_offset offset = timecode_offset_read(event->data, event->data_size);

    if (song->time.tempo.division.is_smpte)
        offset.start.rate = song->time.tempo.division.frame_rate;
    return offset;
}

struct track_search {
    const struct track *tracks;
    uint32_t offset;
};

static bool track_ends_before(const void *context, size_t index)
{
    const struct track_search *search = context;

    return search->tracks[index].end_offset <= search->offset;
}

const struct track *song_track_at(const struct song *song, uint32_t offset)
{
    const size_t index = bisect(song->file_track_count, track_ends_before,
                                &(struct track_search){song->file_tracks, offset});

    if (index == song->file_track_count ||
        offset < song->file_tracks[index].start_offset - CHUNK_HEADER_BYTES)
        return NULL;
    return &song->file_tracks[index];
}

bool song_event_at(const struct song *song, uint32_t offset, struct event *event)
{
    const struct track *track = song_track_at(song, offset);

    if (!track || offset < track->start_offset)
        return false;

    struct track_reader reader = track_seek_offset(track, offset);

    return track_read(track, &reader, event);
}

bool song_has_track(const struct song *song, const struct track *track)
{
    return track >= song->tracks && track < song->tracks + song->track_count;
}

void song_add_text(struct text *out, const struct song *song, const struct event *event)
{
    encoding_decode(&song->encoding, event->data, event->data_size, out);
}

void song_add_track_name(struct text *out, const struct song *song, const struct track *track)
{
    encoding_decode(&song->encoding, track->file + track->name_offset, track->name_size, out);
}

bool song_ports_share_a_channel(const struct song *song)
{
    uint16_t used[SMF_MAX_PORTS] = {0};
    unsigned seen = 0;

    for (size_t i = 0; i < song->track_count; i++)
        used[song->tracks[i].port_index] |=
            song->tracks[i].note_count > 0 ? song->tracks[i].channels : 0;
    for (size_t port = 0; port < song->port_count; seen |= used[port++]) {
        if (seen & used[port])
            return true;
    }
    return false;
}
