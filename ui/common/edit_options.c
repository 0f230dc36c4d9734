#include "common/edit_options.h"

#include <ctype.h>

#include "base/number.h"
#include "base/save.h"
#include "base/unicode.h"
#include "check/finding.h"
#include "common/hints.h"
#include "time/position_parser.h"

const struct option edit_options[EDIT_KIND_COUNT] = {
    [EDIT_MEND] = {.name = "mend",
                   .value_name = "CODE",
                   .help = "Repair this finding of `check` too: one, or a,b,c"},
    [EDIT_REGRID] =
        {.name = "regrid",
         .value_name = "QPM",
         .is_value_optional = true,
         .help =
             "Write the tempo, signature and pickup that the notes keep; QPM chooses the tempo"},
    [EDIT_BEATS] = {.name = "beats",
                    .value_name = "SOURCE",
                    .help =
                        "Put a beat on each note of track=N, or on each time in a file of labels"},
    [EDIT_SIGNATURE] = {.name = "signature",
                        .value_name = "POS@N/D",
                        .help = "Set or replace a time signature; may be repeated"},
    [EDIT_PICKUP] = {.name = "pickup",
                     .value_name = "N/D",
                     .help = "Declare an upbeat of this length"},
    [EDIT_TEMPO] = {.name = "tempo",
                    .value_name = "POS@QPM",
                    .help = "Set a tempo and keep the ticks: start@93, bar=9@500000us or "
                            "start@3/8=60; may be repeated"},
    [EDIT_TRIM_START] = {.name = "trim-start",
                         .help = "Drop the whole bars of silence before the first note"},
    [EDIT_TRIM] = {.name = "trim", .help = "Drop the silence after the last note"},
    [EDIT_PAD] = {.name = "pad",
                  .help = "End the song on its next bar line, so that it loops in time"},
    [EDIT_BAKE_TEMPO] = {.name = "bake-tempo",
                         .help = "Use one tempo, with every event at its old time in seconds"},
    [EDIT_DIVISION] = {.name = "division",
                       .value_name = "N",
                       .help = "Change the tick resolution (PPQ) to N"},
    [EDIT_FORMAT] = {.name = "format",
                     .value_name = "N",
                     .choices = CHOICE_LIST("0", "1"),
                     .help = "Merge all tracks into one, or split one by channel"},
    [EDIT_ONE_SEQUENCE] = {.name = "sequence",
                           .value_name = "N",
                           .help = "Keep only this song of a format 2 file"},
};

static bool read_codes(struct edit_list *edits, const char *list, struct failure *failure)
{
    bool is_named[FINDING_CODE_COUNT] = {false};
    struct failure reason;

    if (!finding_codes_named(list, is_named, &reason))
        return FAIL(failure, "--mend: %.400s", with_hint(&reason));
    for (enum finding_code code = 0; code < FINDING_CODE_COUNT; code++) {
        if (is_named[code] && !edit_list_add(edits, (struct edit){EDIT_MEND, .code = code}))
            return FAIL_NO_MEMORY(failure);
    }
    return true;
}

static bool read_number(struct edit *edit, uint32_t least, uint32_t most, struct failure *failure)
{
    const char *rest = edit->text;
    uint64_t number;

    if (!number_read_integer(&rest, &number) || *rest != '\0' || number < least || number > most)
        return FAIL(failure, "it takes a whole number from %u to %u", least, most);
    edit->number = (uint32_t)number;
    return true;
}

/* Reads the place of "POS@VALUE", if there is one, and leaves `*typed` at the value. */
static bool read_place(const char **typed, struct place *place, struct failure *failure)
{
    const char *at = strrchr(*typed, '@');
    struct text words = TEXT_ON_STACK(256);

    if (!at)
        return true;
    text_add_bytes(&words, *typed, (size_t)(at - *typed));
    *typed = at + 1;
    return place_parse(text_string(&words), place, failure);
}

static bool read_value(struct edit *edit, struct failure *failure)
{
    const char *typed = edit->text;

    switch (edit->kind) {
    case EDIT_REGRID:
        edit->is_rough = typed[strspn(typed, "0123456789")] == '\0';
        return *typed == '\0' || tempo_parse(typed, &edit->us_per_quarter, failure);
    case EDIT_SIGNATURE:
        return (strchr(typed, '@') || FAIL(failure, "expected POS@N/D, such as bar=9@3/4")) &&
               read_place(&typed, &edit->place, failure) &&
               signature_parse(typed, &edit->signature, failure);
    case EDIT_PICKUP:
        return signature_parse(typed, &edit->signature, failure);
    case EDIT_TEMPO:
        return read_place(&typed, &edit->place, failure) &&
               tempo_parse(typed, &edit->us_per_quarter, failure);
    case EDIT_DIVISION:
        return read_number(edit, 1, SMF_HIGHEST_DIVISION, failure);
    case EDIT_FORMAT:
        return read_number(edit, 0, 1, failure);
    case EDIT_ONE_SEQUENCE:
        return read_number(edit, 1, SMF_MAX_TRACKS, failure);
    default:
        return true;
    }
}

bool edit_list_read(struct edit_list *edits, enum edit_kind kind, const char *value,
                    struct failure *failure)
{
    if (kind == EDIT_MEND)
        return read_codes(edits, value, failure);
    if (!edit_list_add(edits, (struct edit){.kind = kind}))
        return FAIL_NO_MEMORY(failure);
    if (!edit_options[kind].value_name)
        return true;

    struct edit *edit = ARRAY_LAST(edits);
    struct failure reason;

    edit->text = strdup(value);
    return (edit->text || FAIL_NO_MEMORY(failure)) &&
           (read_value(edit, &reason) ||
            FAIL(failure, "--%s '%.100s': %.300s", edit_options[kind].name, value, reason.message));
}

bool edits_allow_saving(const struct edit_list *edits, const char *path, struct failure *failure)
{
    for (size_t i = 0; i < edits->count; i++) {
        if (edits->items[i].kind == EDIT_BEATS &&
            !save_is_allowed(&(struct save_target){path, edits->items[i].text, true}, failure))
            return false;
    }
    return true;
}

/* Bytes that a terminal cannot show are escaped, which takes the $'...' of bash and zsh. */
void add_shell_word(struct text *out, const char *word)
{
    const size_t length = strlen(word);
    bool is_plain = length > 0;
    bool is_visible = true;

    for (size_t index = 0; index < length;) {
        const uint32_t character = unicode_read(word, length, &index);

        is_visible &= character != UNICODE_INVALID && !unicode_is_control(character);
        is_plain &=
            character < 0x80 && (isalnum((int)character) || strchr("+,-./:=@_", (int)character));
    }
    if (is_plain && word[0] != '=') {
        text_add(out, word);
        return;
    }
    text_add(out, is_visible ? "'" : "$'");
    for (; *word != '\0'; word++) {
        if (!is_visible && !isalnum((uint8_t)*word) && *word != '.' && *word != '/')
            text_format(out, "\\x%02X", (uint8_t)*word);
        else if (*word == '\'')
            text_add(out, "'\\''");
        else
            text_add_char(out, *word);
    }
    text_add_char(out, '\'');
}

void add_shell_path(struct text *out, const char *path)
{
    if (path[0] == '-' && path[1] != '\0')
        text_add(out, "./");
    add_shell_word(out, path);
}

void edit_list_add_words(struct text *out, const struct edit_list *edits)
{
    for (size_t i = 0; i < edits->count; i++) {
        struct text value = {0};

        edit_add_value(&value, &edits->items[i]);
        text_format(out, " --%s", edit_options[edits->items[i].kind].name);
        if (value.length > 0) {
            text_add_char(out, edit_options[edits->items[i].kind].is_value_optional ? '=' : ' ');
            add_shell_word(out, text_string(&value));
        }
        text_free(&value);
    }
}

void add_name_of_fixed_copy(struct text *out, const char *path)
{
    const char *name = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
    const char *point = strrchr(name, '.');

    if (strcmp(path, "-") != 0)
        text_format(out, "%.*s.",
                    (int)(point && point > name ? point - name : (ptrdiff_t)strlen(name)), name);
    text_add(out, "fixed.mid");
}

void add_fix_command(struct text *out, const char *path, const struct edit_list *edits)
{
    struct text copy = {0};

    add_name_of_fixed_copy(&copy, path);
    text_add(out, "midiscope fix ");
    add_shell_path(out, path);
    text_add(out, " -o ");
    add_shell_path(out, text_string(&copy));
    edit_list_add_words(out, edits);
    text_free(&copy);
}
