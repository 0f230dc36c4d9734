#include "repair/change_list.h"

#include "check/damage_text.h"
#include "timeline/source.h"

void change_list_count_damage(struct change_list *changes, const struct song *song)
{
    for (enum damage_kind kind = 0; kind < DAMAGE_KIND_COUNT; kind++)
        changes->mended[damage_finding_code(kind)] += song->damage.counts[kind];

    /* Only those that move are a change; they are counted as they do. */
    changes->mended[FINDING_UNKNOWN_CHUNK] = 0;
}

uint8_t merged_port(const struct song *song)
{
    for (size_t i = 0; i < song->track_count; i++) {
        if (song->tracks[i].note_count > 0)
            return song->tracks[i].port;
    }
    return 0;
}

static void add_merging(struct text *out, const struct song *song)
{
    const uint8_t port = merged_port(song);
    const struct track *first = NULL;
    size_t moved = 0;

    text_format(out, "merge %zu tracks into one, as format 0\n", song->track_count);
    for (const struct track *track = song->tracks; track < song->tracks + song->track_count;
         track++) {
        if (track->channels != 0 && track->port != port && moved++ == 0)
            first = track;
    }
    if (!first)
        return;
    text_format(out, "move track %u from port %u to port %u", first->index + 1U, first->port, port);
    if (moved > 1)
        text_format(out, ", and %zu more track%s", moved - 1, PLURAL(moved - 1));
    text_add(out, ", since one track has only one port\n");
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

static void add_new_header(struct text *out, const struct song *song, const struct song *fixed)
{
    const struct smf_layout *layout = &song->layout;

    if (song_is_score(song))
        text_add(out, "render the score as a MIDI file, as the other commands show it\n");
    if (song->packing.layer_count > 0)
        text_format(out, "write a MIDI file in place of %s\n",
                    packing_title(song->packing.layers[0]));
    if (layout->container.kind != CONTAINER_SMF)
        text_format(out, "write a bare MIDI file, with nothing else of its %s container\n",
                    container_name(layout->container.kind));
    if (layout->header_end - layout->container.start > SMF_HEADER_BYTES)
        text_add(out, "drop the extra bytes of the header\n");
    add_new_format(out, song, fixed->layout.format);
    if (fixed->layout.division == layout->division)
        return;
    text_add(out, "rescale from ");
    division_add(out, song->time.tempo.division);
    text_add(out, " to ");
    division_add(out, fixed->time.tempo.division);
    text_add_char(out, '\n');
}

static void add_extras(struct text *out, const struct change_list *changes)
{
    static const char *const words[REPAIR_EXTRA_COUNT] = {
        [REPAIR_DUPLICATE_MAP_EVENTS] = "drop tempos and signatures stated twice at one tick",
        [REPAIR_DELAYED_EVENTS] = "move events by a tick or two, to keep the order that is heard",
        [REPAIR_REHOUSED_EVENTS] = "move events to another track, to keep the order that is heard",
        [REPAIR_JOINED_PACKETS] = "join SysEx packets to the start of their message",
        [REPAIR_ADJUSTED_TEMPOS] = "adjust tempos so that rounding does not add up",
        [REPAIR_CROWDED_MAP_EVENTS] =
            "drop tempos and signatures that now share a later one's tick",
        [REPAIR_TRIMMED_MAP_EVENTS] = "drop tempos and signatures after the last note",
        [REPAIR_MOVED_SIGNATURES] = "move later signatures along with their bar lines",
    };

    for (enum repair_extra extra = 0; extra < REPAIR_EXTRA_COUNT; extra++) {
        if (changes->extras[extra] > 0)
            text_format(out, "%s (%u)\n", words[extra], changes->extras[extra]);
    }
}

static bool is_empty(const struct change_list *changes)
{
    for (enum finding_code code = 0; code < FINDING_CODE_COUNT; code++) {
        if (changes->mended[code] + changes->requested[code] > 0)
            return false;
    }
    return changes->lines.length == 0;
}

void change_list_end(struct change_list *changes, const struct song *song, const struct song *fixed)
{
    struct text lines = {0};

    add_new_header(&lines, song, fixed);
    text_add(&lines, text_string(&changes->lines));
    add_extras(&lines, changes);
    lines.is_cut |= changes->lines.is_cut;
    text_free(&changes->lines);
    changes->lines = lines;

    /* What a score's rendering lacked was never the user's fault. */
    if (song_is_score(song))
        memset(changes->mended, 0, sizeof changes->mended);
    if (fixed->layout.format != 1)
        changes->mended[FINDING_BAD_FORMAT] = changes->mended[FINDING_FORMAT_0_TRACKS] = 0;
    if (is_empty(changes) && (song->file.size != fixed->file.size ||
                              memcmp(song->file.bytes, fixed->file.bytes, song->file.size) != 0))
        text_add(&changes->lines, "store the same events in other bytes, such as shorter deltas\n");
}

static void add_mend(struct text *out, enum finding_code code, const char *words, uint32_t count)
{
    if (count == 0)
        return;
    text_add(out, words);
    if (count > 1)
        text_format(out, " (%u)", count);
    text_format(out, " [%s]\n", finding_kinds[code].name);
}

void change_list_add_lines(struct text *out, const struct change_list *changes)
{
    for (enum finding_code code = 0; code < FINDING_CODE_COUNT; code++) {
        add_mend(out, code, finding_kinds[code].mend, changes->mended[code]);
        add_mend(out, code, finding_kinds[code].request, changes->requested[code]);
    }
    if (changes->lines.length > 0)
        text_add_bytes(out, changes->lines.bytes, changes->lines.length);
}
