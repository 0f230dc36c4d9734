#include "tui/state/completion.h"

#include <dirent.h>
#include <strings.h>
#include <sys/stat.h>

#include "base/unicode.h"
#include "common/edit_options.h"
#include "common/shell_words.h"
#include "tui/state/app.h"

enum {
    MOST_LISTED = 120
};

static const char *const units[] = {
    "bar=", "time=", "tick=", "clock=", "spp=", "quarter=", "sample=", "timecode=", "start", "end"};

void completion_offer(struct completion *completion, const char *start, const char *name)
{
    struct text whole = TEXT_ON_STACK(PROMPT_MAX_BYTES);
    char *common = completion->common;
    size_t shared = 0;

    text_format(&whole, "%s%s", start, name);
    if (whole.is_cut ||
        strncmp(text_string(&whole), completion->word, strlen(completion->word)) != 0)
        return;
    if (completion->count++ == 0)
        memcpy(common, whole.bytes, whole.length + 1);
    while (common[shared] != '\0' && common[shared] == whole.bytes[shared])
        shared++;
    while (shared > 0 && unicode_is_continuation((uint8_t)common[shared]))
        shared--;
    common[shared] = '\0';

    char *copy = strdup(name);

    if (copy && !ARRAY_PUSH(&completion->names, copy))
        free(copy);
}

static void offer_all(struct completion *completion, const char *const *words, size_t count)
{
    for (size_t i = 0; i < count; i++)
        completion_offer(completion, "", words[i]);
}

/* The word up to and with the last of these characters, such as the "type=" of "type=no". */
static const char *word_up_to(struct text *out, const struct completion *completion,
                              const char *separators)
{
    size_t length = strlen(completion->word);

    while (length > 0 && !strchr(separators, completion->word[length - 1]))
        length--;
    text_add_bytes(out, completion->word, length);
    return text_string(out);
}

static bool starts_with(const char *word, const char *start)
{
    return strncmp(word, start, strlen(start)) == 0;
}

bool names_a_unit(const char *word)
{
    for (size_t i = 0; i < COUNT_OF(units); i++) {
        if (strncasecmp(word, units[i], strlen(units[i])) == 0)
            return true;
    }
    return false;
}

void complete_position(struct completion *completion)
{
    offer_all(completion, units, COUNT_OF(units));
}

void complete_filter(struct completion *completion)
{
    static const char *const fields[] = {"track=", "channel=", "type=", "key=", "velocity="};
    struct text text = TEXT_ON_STACK(PROMPT_MAX_BYTES);

    if (!starts_with(completion->word, "type=")) {
        offer_all(completion, fields, COUNT_OF(fields));
        return;
    }

    const char *start = word_up_to(&text, completion, "=,");

    completion_offer(completion, start, "note");
    for (enum event_type type = 0; type < EVENT_TYPE_COUNT; type++)
        completion_offer(completion, start, event_kinds[type].name);
}

static void complete_code(struct completion *completion)
{
    struct text text = TEXT_ON_STACK(PROMPT_MAX_BYTES);
    const char *start = word_up_to(&text, completion, "=,");

    for (enum finding_code code = 0; code < FINDING_CODE_COUNT; code++)
        completion_offer(completion, start, finding_kinds[code].name);
}

void complete_breakpoint(struct completion *completion)
{
    if (starts_with(completion->word, "finding=")) {
        complete_code(completion);
        return;
    }
    complete_filter(completion);
    if (strcmp(completion->previous, completion->command) == 0) {
        complete_position(completion);
        completion_offer(completion, "", "finding");
    }
}

static void complete_value(struct completion *completion, enum edit_kind kind)
{
    const struct option *option = &edit_options[kind];

    if (kind == EDIT_MEND)
        complete_code(completion);
    if (kind == EDIT_BEATS) {
        completion_offer(completion, "", "track=");
        complete_path(completion);
    }
    for (size_t i = 0; option->choices && option->choices[i]; i++)
        completion_offer(completion, "", option->choices[i]);
    if (starts_with(option->value_name, "POS@")) {
        completion_offer(completion, "", "start@");
        completion_offer(completion, "", "bar=");
    }
}

void complete_path(struct completion *completion)
{
    struct text text = TEXT_ON_STACK(PROMPT_MAX_BYTES);
    const char *folder = word_up_to(&text, completion, "/");
    const char *typed = completion->word + text.length;
    DIR *directory = opendir(folder[0] != '\0' ? folder : ".");

    if (completion->word[0] == '-')
        completion_offer(completion, "", "--force");
    for (const struct dirent *entry; directory && (entry = readdir(directory));) {
        struct text name = TEXT_ON_STACK(NAME_MAX + 2);
        struct stat status;

        if (!starts_with(entry->d_name, typed) || (entry->d_name[0] == '.' && typed[0] != '.'))
            continue;
        text_add(&name, entry->d_name);
        if (fstatat(dirfd(directory), entry->d_name, &status, 0) == 0 && S_ISDIR(status.st_mode))
            text_add_char(&name, '/');
        completion_offer(completion, folder, text_string(&name));
    }
    if (directory)
        closedir(directory);
}

void complete_fix(struct completion *completion)
{
    for (enum edit_kind kind = 0; kind < EDIT_KIND_COUNT && completion->word[0] != '-'; kind++) {
        if (option_takes_next_word(&edit_options[kind]) &&
            starts_with(completion->previous, "--") &&
            strcmp(completion->previous + 2, edit_options[kind].name) == 0) {
            complete_value(completion, kind);
            return;
        }
    }
    if (starts_with(completion->word, "--mend="))
        complete_code(completion);
    for (enum edit_kind kind = 0; kind < EDIT_KIND_COUNT; kind++) {
        struct text name = TEXT_ON_STACK(64);

        text_format(&name, "--%s", edit_options[kind].name);
        completion_offer(completion, "", text_string(&name));
    }
}

static int compare_names(const void *first, const void *second)
{
    return strcmp(*(char *const *)first, *(char *const *)second);
}

static void list_choices(struct app *app, struct completion *completion)
{
    struct text list = TEXT_ON_STACK(sizeof app->message);

    ARRAY_SORT(&completion->names, compare_names);
    for (size_t i = 0; i < MIN(completion->names.count, MOST_LISTED); i++)
        text_format(&list, "%s%s", i > 0 ? "  " : "", completion->names.items[i]);
    if (completion->count > MOST_LISTED)
        text_format(&list, "  and %zu more", completion->count - MOST_LISTED);
    app_say_in_full(app, ROLE_NOTE, text_string(&list));
}

/* The word is written afresh, so that it does not matter how it was quoted. */
static void extend_word(struct prompt *prompt, size_t start, const struct completion *completion)
{
    const size_t length = strlen(completion->common);
    struct text word = TEXT_ON_STACK(2 * PROMPT_MAX_BYTES);

    for (const char *next = completion->common; *next != '\0'; next++) {
        if (strchr(" \"'\\", *next))
            text_add_char(&word, '\\');
        text_add_char(&word, *next);
    }
    if (completion->count == 1 && !strchr("=/@", completion->common[length - 1]))
        text_add_char(&word, ' ');
    if (strlen(prompt->line) - (prompt->caret - start) + word.length >= sizeof prompt->line)
        return;
    memmove(prompt->line + start, prompt->line + prompt->caret,
            strlen(prompt->line + prompt->caret) + 1);
    prompt->caret = start;
    prompt_insert(prompt, text_string(&word));
}

/* Splits the line before the caret, and returns where its last word starts, which may be empty. */
static size_t split(const struct prompt *prompt, struct text *command, struct text *previous,
                    struct text *word)
{
    struct text line = TEXT_ON_STACK(PROMPT_MAX_BYTES);

    text_add_bytes(&line, prompt->line, prompt->caret);
    for (const char *next = text_string(&line);;) {
        const char *start = next += strspn(next, " ");

        if (!shell_take_word(&next, word) || *next == '\0')
            return (size_t)(start - line.bytes);
        if (command->length == 0)
            text_add(command, text_string(word));
        text_clear(previous);
        text_add(previous, text_string(word));
        text_clear(word);
    }
}

void completion_run(struct app *app)
{
    struct prompt *prompt = &app->prompt;
    struct text command = TEXT_ON_STACK(PROMPT_MAX_BYTES);
    struct text previous = TEXT_ON_STACK(PROMPT_MAX_BYTES);
    struct text word = TEXT_ON_STACK(PROMPT_MAX_BYTES);
    const size_t start = split(prompt, &command, &previous, &word);
    struct completion completion = {.command = text_string(&command),
                                    .previous = text_string(&previous),
                                    .word = text_string(&word)};

    if (prompt->kind->complete)
        prompt->kind->complete(&completion);
    if (completion.count == 1 || strlen(completion.common) > word.length)
        extend_word(prompt, start, &completion);
    if (completion.count > 1)
        list_choices(app, &completion);
    for (size_t i = 0; i < completion.names.count; i++)
        free(completion.names.items[i]);
    ARRAY_FREE(&completion.names);
}
