#include "import/packing.h"

#include <ctype.h>

#include "import/packing/chunk_walk.h"
#include "import/packing/clip.h"
#include "import/packing/gzip.h"
#include "import/packing/midicsv.h"
#include "import/packing/spelled_bytes.h"
#include "import/score_reader.h"
#include "smf/container.h"

enum {
    PROBED_CHARACTERS = 400,
    SHORTEST_MENTION_BYTES = 8,
    LONGEST_MENTION_BYTES = 22, /* the header, and that of a track */
    MENTION_REACH_CHARACTERS = 2000
};

static const struct {
    const char *name;
    const char *title;
} kinds[PACKING_KIND_COUNT] = {
    [PACKING_GZIP] = {"gzip", "gzip data"},       [PACKING_HEX] = {"hex", "hex text"},
    [PACKING_BASE64] = {"base64", "base64 text"}, [PACKING_MIDICSV] = {"midicsv", "midicsv text"},
    [PACKING_CLIP] = {"clip", "a MIDI 2.0 clip"},
};

const char *packing_name(enum packing_kind kind)
{
    return kinds[kind].name;
}

const char *packing_title(enum packing_kind kind)
{
    return kinds[kind].title;
}

/* Finding bytes in a text */

static bool starts_line(char before, char first)
{
    return before == '\n' && first != '\n';
}

static bool starts_array(char before, char first)
{
    return strchr("{[(", before) || (before == '\n' && first >= '1' && first <= '9');
}

static bool starts_string(char before, char first)
{
    return (first == '"' || first == '\'') && before != '\\';
}

static bool starts_uri_data(char before, char first)
{
    return before == ',' && isgraph((unsigned char)first);
}

static bool starts_word(char before, char first)
{
    return !isalnum((unsigned char)before) && isalnum((unsigned char)first);
}

static bool starts_hex_word(char before, char first)
{
    return starts_line(before, first) ||
           (strchr(" \t\"'=>]", before) && (first == '4' || first == '5' || first == '1'));
}

/* Where two fit, the earlier wins. */
static const struct spelling_of_bytes {
    enum packing_kind kind;
    bool (*may_start)(char before, char first);
    const char *(*read)(struct unpacking *unpacking, const char *start);
} spellings[] = {
    {PACKING_HEX, starts_line, read_hex_dump},
    {PACKING_HEX, starts_line, read_swapped_hex_dump},
    {PACKING_HEX, starts_array, read_byte_array},
    {PACKING_HEX, starts_string, read_string_literal},
    {PACKING_HEX, starts_hex_word, read_hex_lines},
    {PACKING_HEX, starts_uri_data, read_percent_escapes},
    {PACKING_BASE64, starts_word, read_base64},
};

/* A probe sees a short copy, so that no text can make the search slow. */
static void probe(const struct spelling_of_bytes *spelling, const char *start, size_t length,
                  struct text *out)
{
    char copy[MENTION_REACH_CHARACTERS + 1];
    struct unpacking unpacking = {.text = copy, .out = *out};

    length = strnlen(start, length);
    memcpy(copy, start, length);
    copy[length] = '\0';
    spelling->read(&unpacking, copy);
    *out = unpacking.out;
}

static bool spells_a_file(const struct spelling_of_bytes *spelling, const char *start)
{
    struct text bytes = TEXT_ON_STACK(UNPACKING_PROBE_BYTES + 1);

    probe(spelling, start, PROBED_CHARACTERS, &bytes);
    return begins_with_known_magic(&bytes);
}

/* Moves `*start` to where a file's bytes begin; NULL if none do. */
static const struct spelling_of_bytes *find_spelling(const char *text, const char **start,
                                                     ptrdiff_t reach)
{
    for (const char *next = *start; *next != '\0' && next - *start < reach; next++) {
        for (size_t i = 0; i < COUNT_OF(spellings); i++) {
            if (spellings[i].may_start((char)(next == text ? '\n' : next[-1]), *next) &&
                spells_a_file(&spellings[i], next)) {
                *start = next;
                return &spellings[i];
            }
        }
    }
    return NULL;
}

/* As find_spelling, but past a mention such as "it starts with 4D 54 68 64 00 00 00 06", if the
 * file itself soon follows. */
static const struct spelling_of_bytes *find_data(const char *text, const char **start)
{
    const struct spelling_of_bytes *first = find_spelling(text, start, UNPACKING_SEARCH_BYTES);

    for (const char *next = *start + 1; first; next++) {
        const struct spelling_of_bytes *other =
            find_spelling(text, &next, *start + MENTION_REACH_CHARACTERS - next);
        struct text before = TEXT_ON_STACK(LONGEST_MENTION_BYTES + 1);
        struct text after = TEXT_ON_STACK(UNPACKING_PROBE_BYTES + 1);

        if (!other)
            break;
        probe(first, *start, (size_t)(next - *start), &before);
        probe(other, next, PROBED_CHARACTERS, &after);
        if (before.is_cut)
            break;
        if (before.length >= SHORTEST_MENTION_BYTES && !begins_with_tag(&after, "MTrk")) {
            *start = next;
            return other;
        }
    }
    return first;
}

/* Layers */

struct layer {
    enum packing_kind kind;
    struct text text;
    char separator;
    const struct spelling_of_bytes *spelling;
    const char *start;
};

static bool is_bare_song(const struct buffer *file, struct failure *failure)
{
    struct container container;

    return container_find(file, &container, failure) ||
           score_recognise(file->bytes, file->size) != SCORE_NONE;
}

/* The layer's text needs freeing either way. */
static bool recognise(const struct buffer *file, struct layer *layer)
{
    struct failure failure;

    *layer = (struct layer){.kind = gzip_has_magic(file->bytes, file->size) ? PACKING_GZIP
                                                                            : PACKING_CLIP};
    if (layer->kind == PACKING_GZIP || clip_has_magic(file->bytes, file->size))
        return true;
    if (is_bare_song(file, &failure) || !plain_text_decode(&layer->text, file->bytes, file->size) ||
        strlen(text_string(&layer->text)) < layer->text.length)
        return false;
    layer->start = text_string(&layer->text);
    layer->separator = midicsv_find_separator(layer->start);
    if (layer->separator == 0)
        layer->spelling = find_data(layer->start, &layer->start);
    layer->kind = layer->spelling ? layer->spelling->kind : PACKING_MIDICSV;
    return layer->separator != 0 || layer->spelling;
}

bool packing_may_hold_song(const struct buffer *start, struct failure *failure)
{
    struct layer layer;
    const bool is_packed = recognise(start, &layer);

    text_free(&layer.text);
    return is_packed || is_bare_song(start, failure);
}

static bool unpack(struct unpacking *unpacking, const struct layer *layer,
                   const struct buffer *file)
{
    if (layer->kind == PACKING_GZIP)
        return gzip_unpack(unpacking, file, BUFFER_MAX_BYTES, packing_may_hold_song);
    if (layer->kind == PACKING_CLIP)
        return clip_read(unpacking, file);
    if (layer->kind == PACKING_MIDICSV)
        return midicsv_read(unpacking, layer->separator);

    const char *rest = layer->spelling->read(unpacking, layer->start);

    if (find_spelling(unpacking->text, &rest, UNPACKING_SEARCH_BYTES))
        unpacking_flaw(unpacking, FLAW_SECOND_SONG, rest,
                       "more MIDI data begins here; only the first in the text is read");
    else if (strpbrk(rest, "0123456789") && chunk_walk_is_cut_short(&unpacking->out) &&
             unpacking->flaws->counts[FLAW_BAD_PACKING] == 0)
        unpacking_flaw(unpacking, FLAW_BAD_PACKING, rest,
                       "the data stops here, before the song's end; what follows is not read");
    return true;
}

static bool remove_layer(struct packing *packing, const struct layer *layer, struct buffer *file,
                         struct failure *failure)
{
    struct unpacking unpacking = {
        .text = layer->text.bytes, .flaws = &packing->flaws, .failure = failure};

    if (packing->layer_count == PACKING_MOST_LAYERS)
        return FAIL(failure, "it is packed more than %d times over", PACKING_MOST_LAYERS);
    packing->layers[packing->layer_count++] = layer->kind;

    const bool is_removed = unpack(&unpacking, layer, file) &&
                            (!packing->flaws.is_out_of_memory || FAIL_NO_MEMORY(failure)) &&
                            buffer_take(file, &unpacking.out, failure);

    text_free(&unpacking.out);
    return is_removed;
}

bool packing_remove(struct packing *packing, struct buffer *file, struct failure *failure)
{
    struct failure inner;

    for (bool is_packed = true; is_packed;) {
        struct layer layer;

        is_packed = recognise(file, &layer);

        const bool has_failed = is_packed && !remove_layer(packing, &layer, file, failure);

        text_free(&layer.text);
        if (has_failed)
            return false;
    }
    flaw_log_sort(&packing->flaws);
    return packing->layer_count == 0 || is_bare_song(file, &inner) ||
           FAIL(failure, "what its %s holds is %s",
                packing_title(packing->layers[packing->layer_count - 1]), inner.message);
}

void packing_free(struct packing *packing)
{
    ARRAY_FREE(&packing->flaws.kept);
    *packing = (struct packing){0};
}
