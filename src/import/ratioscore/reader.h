/* reader.h - the state shared by the files that read one segment into the notation. */
#pragma once

#include "import/ratioscore/notation.h"
#include "import/ratioscore/values.h"

enum {
    MOST_SPINES = 1000, /* in a segment; and the most voices in a score */
    MOST_NAMES = 1000,
    LONGEST_TOKEN = 1000,
    LAST_BEAT = 1000000
};

/* A spine that the filters keep. */
struct spine {
    enum spine_kind kind;
    uint32_t field; /* which token of a line is its own, from 0 */
    struct voice *voice;
    double reference;
    int velocity;
    int accent_step;
    bool has_velocity_spine;
};

/* What an RDF record defines. Both strings lie in the reader's `name_text`. */
struct name {
    enum spine_kind kind;
    size_t offset;
    size_t length;
    size_t value_offset;
    size_t value_length;
};

struct reader {
    struct notation *notation;
    struct draft *draft;
    struct segment *segment;
    const struct source_text *text;
    struct flaw_log *flaws;

    char segment_name[64];
    ARRAY(struct name) names; /* the longest first */
    struct text name_text;
    ARRAY(struct spine) spines;
    const struct spine *timeline; /* NULL if there is none */

    struct source_place tokens[MOST_SPINES]; /* of the line being read */
    uint32_t token_count;
    struct source_span time_token;

    uint32_t first_moment;        /* the segment's start */
    struct ratio beat;            /* of the last line; or where it ends, if lines have lengths */
    struct source_place position; /* the last token that gave one; empty before the first */
    bool last_line_has_position;
    uint32_t grace_us;
    bool has_changed_spines;
    bool has_ended;
};

/* A token as a string to take a value from. */
struct word {
    char text[LONGEST_TOKEN + 1];
    bool is_cut;
    bool had_decimal_comma;
};

/* reader.c */

/* A spine's token on the line being read; NULL if the line is too short to have one. */
const struct source_place *reader_token(const struct reader *reader, const struct spine *spine);

/* As reader_token, but also NULL for the null token. */
const struct source_place *reader_datum(const struct reader *reader, const struct spine *spine);

/* With names replaced if `kind` has any, and a comma between digits made a point. */
void reader_spell(const struct reader *reader, const struct source_place *token,
                  enum spine_kind kind, struct word *word);

/* Whether a value was read, having reported what was wrong. The message says what was `wanted`
 * and what `happens` without it. */
bool reader_accepts(struct reader *reader, const struct source_place *token,
                    const struct word *word, enum reading reading, const char *wanted,
                    const char *happens);

uint32_t reader_add_origin(struct reader *reader, const struct spine *spine);
void reader_add_mark(struct reader *reader, struct mark_list *marks, struct mark mark);

/* Where what stands between data lines takes effect: at the next one, or at 0 above the first. */
uint32_t reader_next_moment(const struct reader *reader);

/* records.c: the segment's name, its RDF names, and its filters, which choose among `spines`. */
void reader_read_records(struct reader *reader);

/* interpretations.c */
void reader_read_interpretations(struct reader *reader);

/* data.c */
void reader_read_data(struct reader *reader);

/* These set a value of one spine from the `value` in a token. */
bool reader_take_reference(struct reader *reader, const struct source_place *token,
                           const struct word *word, const char *value, double *reference);
bool reader_take_data_byte(struct reader *reader, const struct source_place *token,
                           const struct word *word, const char *value, int *byte);
