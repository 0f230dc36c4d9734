#include "repair/change_list.h"

#include "base/number.h"
#include "check/damage_text.h"
#include "check/tempo_checks.h"
#include "timeline/source.h"

static void count_damage(struct change_list *changes, const struct song *song, uint16_t new_format)
{
    for (enum damage_kind kind = 0; kind < DAMAGE_KIND_COUNT; kind++)
        changes->mended[damage_finding_code(kind)] += song->damage.counts[kind];

    /* Only those that move are a change; they are counted as they do. */
    changes->mended[FINDING_UNKNOWN_CHUNK] = 0;
    if (new_format != 1) {
        changes->mended[FINDING_BAD_FORMAT] = 0;
        changes->mended[FINDING_FORMAT_0_TRACKS] = 0;
    }
}

static bool tracks_share_a_channel(const struct song *song)
{
    unsigned taken = 0;

    for (size_t i = 0; i < song->track_count; i++) {
        const unsigned channels = song->tracks[i].note_count > 0 ? song->tracks[i].channels : 0;

        if (taken & channels)
            return true;
        taken |= channels;
    }
    return false;
}

static bool names_several_ports(const struct song *song)
{
    int port = -1;

    for (const struct track *track = song->tracks; track < song->tracks + song->track_count;
         track++) {
        struct track_reader reader = track_start(track);
        struct event event;

        while (track->channels != 0 && track_read(track, &reader, &event)) {
            if (event.type != EVENT_PORT || event_is_too_short(&event))
                continue;
            if (port >= 0 && port != event.data[0])
                return true;
            port = event.data[0];
        }
    }
    return false;
}

static void add_merging(struct text *out, const struct song *song)
{
    text_format(out, "merge %zu tracks into one, as format 0", song->track_count);
    if (tracks_share_a_channel(song))
        text_add(out, "; some share a channel, so their notes may end each other");
    if (names_several_ports(song))
        text_add(out, "; they name several MIDI ports, which one track cannot keep apart");
    text_add_char(out, '\n');
}

static void add_new_format(struct text *out, const struct song *song, uint16_t new_format)
{
    if (song->track_count < song->file_track_count && new_format != 2)
        text_format(out, "keep only sequence %u of %zu\n", song->tracks[0].index + 1U,
                    song->file_track_count);
    if (song->track_count == 0)
        text_add(out, "add a track, since there was none\n");
    if (new_format == song->layout.format)
        return;
    if (song->track_count > 1)
        add_merging(out, song);
    else if (new_format == 1)
        text_add(out, "give each channel a track of its own, as format 1\n");
    else
        text_add(out, "state format 0\n");
}

void change_list_begin(struct change_list *changes, const struct song *song, uint16_t new_format,
                       uint16_t new_division)
{
    const struct smf_layout *layout = &song->layout;
    struct text *out = &changes->lines;

    count_damage(changes, song, new_format);
    if (song_is_score(song))
        text_add(out, "render the score as a MIDI file, as the other commands show it\n");
    if (layout->container.kind != CONTAINER_SMF)
        text_format(out, "write a bare MIDI file, with nothing else of its %s container\n",
                    container_name(layout->container.kind));
    if (layout->header_end - layout->container.start > SMF_HEADER_BYTES)
        text_add(out, "drop the extra bytes of the header\n");
    add_new_format(out, song, new_format);
    if (new_division != layout->division) {
        text_add(out, "rescale from ");
        division_add(out, song->time.tempo.division);
        text_add(out, " to ");
        division_add(out, division_from_header(new_division));
        text_add_char(out, '\n');
    }
}

static void end_line(struct text *out, uint32_t sequence)
{
    if (sequence != 0)
        text_format(out, ", in sequence %u", sequence);
    text_add_char(out, '\n');
}

static void add_baking(struct text *out, const struct song *song, const struct retiming *retiming)
{
    const size_t count = song->time.stored[MAP_TEMPO].count;

    text_format(out, "replace %zu tempo event%s by one of ", count, PLURAL(count));
    tempo_add(out, retiming->baked_tempo);
    if (retiming->ticks_per_quarter != 0 && song->time.tempo.changes.count > 1) {
        text_add(out, ", moving no event by more than ");
        number_add_trimmed(
            out, ratio_of(retiming->baked_tempo, (int128)2000 * retiming->ticks_per_quarter), 3);
        text_add(out, " ms");
    }
}

void change_list_add_retiming(struct change_list *changes, const struct song *song,
                              const struct retiming *retiming, uint32_t sequence)
{
    const struct map_event_list *tempos = &song->time.stored[MAP_TEMPO];
    struct text *out = &changes->lines;

    if (retiming->baked_tempo != 0 &&
        (tempos->count != 1 || song->time.first_usable_tick[MAP_TEMPO] != 0 ||
         tempos->items[0].offset >= song->tracks[0].end_offset)) {
        add_baking(out, song, retiming);
        end_line(out, sequence);
    }
    if (retiming->last_tick < song->end_tick) {
        text_add(out, "drop ");
        number_add_fixed(out,
                         ratio_subtract(song_seconds(song, song->end_tick),
                                        song_seconds(song, retiming->last_tick)),
                         3);
        text_add(out, " s of silence, moving any events in it to the end of the last note");
        end_line(out, sequence);
    }
}

void change_list_end(struct change_list *changes, const struct song *song)
{
    static const char *const words[REPAIR_EXTRA_COUNT] = {
        [REPAIR_DUPLICATE_MAP_EVENTS] = "drop tempos and signatures stated twice at one tick",
        [REPAIR_ENDED_DRUM_HITS] = "release drum hits where their track used to end",
        [REPAIR_JOINED_PACKETS] = "join SysEx packets to the start of their message",
        [REPAIR_ADJUSTED_TEMPOS] = "adjust tempos so that rounding does not add up",
        [REPAIR_CROWDED_MAP_EVENTS] =
            "drop tempos and signatures that now share a later one's tick",
        [REPAIR_TRIMMED_MAP_EVENTS] = "drop tempos and signatures after the last note",
    };

    /* What a score's rendering lacked was never the user's fault. */
    if (song_is_score(song))
        memset(changes->mended, 0, sizeof changes->mended);
    for (enum repair_extra extra = 0; extra < REPAIR_EXTRA_COUNT; extra++) {
        if (changes->extras[extra] > 0)
            text_format(&changes->lines, "%s (%u)\n", words[extra], changes->extras[extra]);
    }
}
