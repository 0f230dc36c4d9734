#include "tui/state/changes.h"

#include "base/save.h"
#include "base/spelling.h"
#include "common/edit_options.h"
#include "common/hints.h"
#include "common/shell_words.h"
#include "repair/cures.h"
#include "repair/repair.h"
#include "timeline/source.h"
#include "tui/state/app.h"

bool changes_start(struct changes *changes, struct document *file)
{
    *changes = (struct changes){.reading_words = ""};
    if (ARRAY_PUSH(&changes->versions, (struct version){.document = file}))
        return true;
    document_close(file);
    return false;
}

static void drop_from(struct changes *changes, size_t first)
{
    while (changes->versions.count > first) {
        struct version *version = &changes->versions.items[--changes->versions.count];

        edit_list_free(&version->edits);
        document_close(version->document);
        free(version->written_path);
    }
}

void changes_free(struct changes *changes)
{
    drop_from(changes, 0);
    ARRAY_FREE(&changes->versions);
}

/* `lines` may be NULL. It gets one for each change. */
static struct document *repaired(const struct song *song, const struct edit_list *edits,
                                 struct text *lines, struct failure *failure)
{
    struct repair repair;

    if (!repair_song(&repair, song, edits, NULL, failure)) {
        with_hint(failure);
        return NULL;
    }
    if (lines)
        change_list_add_lines(lines, &repair.changes);

    struct document *document = document_of(&repair.song, failure);

    repair.song = (struct song){0};
    repair_free(&repair);
    return document;
}

static bool is_same_file(const struct song *song, const struct song *other)
{
    const struct buffer *source = song_source(song);

    return source->size == other->file.size &&
           memcmp(source->bytes, other->file.bytes, source->size) == 0;
}

/* As `fix` does, it keeps only the sequence that was named on opening. */
static bool settle_sequence(const struct app *app, struct edit_list *edits, struct failure *failure)
{
    const struct song *song = app_song(app);
    const struct edit *named = edit_list_find(edits, EDIT_ONE_SEQUENCE);
    const uint32_t opened = song->options.sequence;

    if (named && named->number != MAX(opened, 1))
        return FAIL(failure, "sequence %u is not the one shown; open the file with --sequence %u",
                    named->number, named->number);
    return named || opened == 0 || app->changes.current > 0 ||
           edit_list_add(edits, (struct edit){EDIT_ONE_SEQUENCE, .number = opened}) ||
           FAIL_NO_MEMORY(failure);
}

static void add_edits(struct text *out, const struct edit_list *edits)
{
    text_add(out, "fix");
    edit_list_add_words(out, edits);
}

static void tell_changes(struct app *app, const struct edit_list *edits, const char *lines)
{
    struct text text = TEXT_ON_STACK(sizeof app->message);

    add_edits(&text, edits);
    text_add(&text, "   (u undoes, :w writes a copy)");
    for (size_t length; *lines != '\0'; lines += length + (lines[length] != '\0')) {
        length = strcspn(lines, "\n");
        text_format(&text, "\n- %.*s", (int)length, lines);
    }
    app_say_in_full(app, ROLE_PLAYED, text_string(&text));
}

/* On success it has taken the edits, and left the list empty. */
static bool push(struct app *app, struct edit_list *edits, struct failure *failure)
{
    struct changes *changes = &app->changes;
    struct text lines = TEXT_ON_STACK(sizeof app->message);

    if (!settle_sequence(app, edits, failure) ||
        !(ARRAY_RESERVE(&changes->versions, 1) || FAIL_NO_MEMORY(failure)))
        return false;

    struct document *fresh = repaired(app_song(app), edits, &lines, failure);

    if (!fresh)
        return false;
    if (is_same_file(app_song(app), &fresh->song)) {
        document_close(fresh);
        app_say(app, ROLE_NOTE, "Nothing needed changing");
        return true;
    }
    drop_from(changes, ++changes->current);
    changes->versions.items[changes->versions.count++] = (struct version){*edits, fresh, NULL};
    tell_changes(app, edits, text_string(&lines));
    app_show_document(app, fresh, true);
    *edits = (struct edit_list){0};
    return true;
}

static bool apply(struct app *app, struct edit_list *edits, struct failure *failure)
{
    app_begin_wait(app, "Repairing");

    const bool is_done = push(app, edits, failure);

    app_end_wait(app);
    return is_done;
}

static bool find_option(const char *name, enum edit_kind *kind, struct failure *failure)
{
    struct spelling spelling = {.typed = name + strspn(name, "-")};

    for (*kind = 0; *kind < EDIT_KIND_COUNT; (*kind)++) {
        if (strcmp(spelling.typed, edit_options[*kind].name) == 0)
            return true;
        spelling_offer(&spelling, edit_options[*kind].name);
    }
    if (strcmp(name, "-o") == 0 || strcmp(name, "--output") == 0 || strcmp(name, "--force") == 0)
        return FAIL(failure, ":fix changes a copy in memory; :w PATH then writes it");
    if (spelling.closest)
        return FAIL(failure, "fix has no option '%.100s'; did you mean --%s?", name,
                    spelling.closest);
    return FAIL(failure, "fix has no option '%.100s'; Tab lists them", name);
}

static bool read_edit(struct edit_list *edits, char *name, const char **rest,
                      struct failure *failure)
{
    struct text next = TEXT_ON_STACK(PROMPT_MAX_BYTES);
    char *value = strchr(name, '=');
    enum edit_kind kind;

    if (value)
        *value++ = '\0';
    if (!find_option(name, &kind, failure))
        return false;

    const struct option *option = &edit_options[kind];

    if (value && !option->value_name)
        return FAIL(failure, "--%s takes no value", option->name);
    if (!value && option_takes_next_word(option) && !shell_take_word(rest, &next))
        return FAIL(failure, "--%s needs a value, %s", option->name, option->value_name);
    return edit_list_read(edits, kind, value ? value : text_string(&next), failure);
}

bool changes_fix(struct app *app, const char *words, struct failure *failure)
{
    struct text word = TEXT_ON_STACK(PROMPT_MAX_BYTES);
    struct edit_list edits = {0};
    bool is_done = true;

    for (; is_done && shell_take_word(&words, &word); text_clear(&word)) {
        text_string(&word);
        is_done = read_edit(&edits, word.bytes, &words, failure);
    }
    is_done = is_done && apply(app, &edits, failure);
    edit_list_free(&edits);
    return is_done;
}

const struct finding *changes_selected_finding(const struct app *app)
{
    const struct finding_list *list = &app->document->findings;
    const size_t row = app->panels[PANEL_FINDINGS].selected;

    if (app->told_finding)
        return app->told_finding;
    return row < list->rows.count ? list->rows.items[row].finding : NULL;
}

bool changes_can_cure(const struct app *app, const struct finding *finding)
{
    struct edit_list edits = {0};
    const bool has_cure = finding && cure_add(&edits, app_song(app), finding);

    edit_list_free(&edits);
    return has_cure;
}

static void tell_no_cure(struct app *app, const struct finding *finding)
{
    const struct finding_kind *kind = &finding_kinds[finding->code];
    struct text text = TEXT_ON_STACK(sizeof app->message);

    text_format(&text, "%s has no repair of its own. %s", kind->name,
                song_is_score(app_song(app)) ? "A score is mended in its source."
                : kind->advice               ? kind->advice
                                             : "");
    app_say_in_full(app, ROLE_NOTE, text_string(&text));
}

void changes_cure_selected(struct app *app)
{
    const struct finding *finding = changes_selected_finding(app);
    struct edit_list edits = {0};
    struct failure failure;

    if (!finding)
        app_say(app, ROLE_NOTE,
                finding_list_is_checked(&app->document->findings)
                    ? "There is no finding to repair; :fix takes the options of fix"
                    : "The file has not been checked yet");
    else if (!cure_add(&edits, app_song(app), finding))
        tell_no_cure(app, finding);
    else if (!apply(app, &edits, &failure))
        app_say_in_full(app, ROLE_ERROR, failure.message);
    edit_list_free(&edits);
}

/* Makes the documents that are missing, up to and with this one. */
static bool make_up_to(struct version *versions, size_t last, struct failure *failure)
{
    for (size_t i = 1; i <= last; i++) {
        if (!versions[i].document)
            versions[i].document =
                repaired(&versions[i - 1].document->song, &versions[i].edits, NULL, failure);
        if (!versions[i].document)
            return false;
    }
    return true;
}

void changes_travel(struct app *app, int64_t count)
{
    struct changes *changes = &app->changes;
    struct version *versions = changes->versions.items;
    const size_t target =
        (size_t)CLAMP((int64_t)changes->current + count, 0, (int64_t)changes->versions.count - 1);
    struct text text = TEXT_ON_STACK(sizeof app->message);
    struct failure failure;

    if (target == changes->current) {
        app_say(app, ROLE_NOTE, "There is nothing to %s", count < 0 ? "undo" : "redo");
        return;
    }
    app_begin_wait(app, count < 0 ? "Undoing" : "Redoing");
    if (make_up_to(versions, target, &failure)) {
        add_edits(&text, &versions[target + (count < 0)].edits);
        app_say(app, ROLE_PLAYED, "%s: %s", count < 0 ? "Undone" : "Redone", text_string(&text));
        changes->current = target;
        app_show_document(app, versions[target].document, true);
    } else {
        app_say(app, ROLE_ERROR, "Not redone: %s", failure.message);
    }
    app_end_wait(app);
}

bool changes_rebase(struct app *app, struct document *file, struct failure *failure)
{
    struct changes *changes = &app->changes;
    const size_t count = changes->versions.count;
    struct version *fresh = calloc(count, sizeof *fresh);

    if (!fresh) {
        document_close(file);
        return FAIL_NO_MEMORY(failure);
    }
    for (size_t i = 0; i < count; i++)
        fresh[i] = (struct version){changes->versions.items[i].edits, i == 0 ? file : NULL, NULL};

    const bool is_made = make_up_to(fresh, changes->current, failure);
    struct version *unwanted = is_made ? changes->versions.items : fresh;

    if (is_made) {
        changes->versions.items = fresh;
        changes->versions.capacity = count;
        app_show_document(app, fresh[changes->current].document, false);
    }
    for (size_t i = 0; i < count; i++) {
        document_close(unwanted[i].document);
        free(unwanted[i].written_path);
    }
    free(unwanted);
    return is_made;
}

static void add_pipeline(struct text *out, const struct app *app, const struct edit_list *plain,
                         const char *path)
{
    const struct changes *changes = &app->changes;
    const size_t last = MAX(changes->current, 1);

    for (size_t i = 1; i <= last; i++) {
        text_add(out, i > 1 ? " | midiscope fix " : "midiscope fix ");
        add_shell_path(out, i > 1 ? "-" : app->path);
        text_add(out, changes->reading_words);
        edit_list_add_words(out, changes->current > 0 ? &changes->versions.items[i].edits : plain);
        text_add(out, " -o ");
        add_shell_path(out, i < last ? "-" : path);
    }
}

void changes_add_command(struct text *out, const struct app *app)
{
    const char *written = app->changes.versions.items[app->changes.current].written_path;
    struct text usual = TEXT_ON_STACK(PATH_MAX);

    add_name_of_fixed_copy(&usual, app->path);
    add_pipeline(out, app, NULL, written ? written : text_string(&usual));
}

static bool read_target(const struct app *app, const char *words, struct text *path,
                        bool *may_replace, struct failure *failure)
{
    struct text word = TEXT_ON_STACK(PATH_MAX);

    for (; shell_take_word(&words, &word); text_clear(&word)) {
        if (strcmp(text_string(&word), "--force") == 0)
            *may_replace = true;
        else if (path->length > 0)
            return FAIL(failure, ":w takes one path; put one that has spaces in quotes");
        else
            text_add(path, text_string(&word));
    }
    if (path->length == 0)
        add_name_of_fixed_copy(path, app->path);
    return strcmp(text_string(path), "-") != 0 ||
           FAIL(failure, "a MIDI file is not written to a terminal");
}

/* With no changes it writes what a plain `fix` does, by the edits that it leaves in `plain`. */
static bool save(struct app *app, const struct save_target *target, struct edit_list *plain,
                 struct failure *failure)
{
    const struct save_target beside_other = {target->path, app->other.path, target->may_replace};
    const struct song *song = app_song(app);
    struct repair repair = {0};

    if (!save_is_allowed(&(struct save_target){target->path, app->path, true}, failure) ||
        !save_is_allowed(&beside_other, failure))
        return false;
    if (app->changes.current == 0) {
        if (!settle_sequence(app, plain, failure) ||
            !repair_song(&repair, song, plain, NULL, failure))
            return false;
        song = &repair.song;
    }

    const bool is_saved = save_file(target, song->file.bytes, song->file.size, failure);

    repair_free(&repair);
    return is_saved;
}

static void tell_written(struct app *app, const struct save_target *target,
                         const struct edit_list *plain)
{
    struct version *version = &app->changes.versions.items[app->changes.current];
    struct text text = TEXT_ON_STACK(sizeof app->message);

    free(version->written_path);
    version->written_path = strdup(target->path);
    text_format(&text, "Wrote %s. This command does the same:\n", target->path);
    add_pipeline(&text, app, plain, target->path);
    text_add(&text, target->may_replace ? " --force" : "");
    app_say_in_full(app, ROLE_PLAYED, text_string(&text));
}

bool changes_write(struct app *app, const char *words, bool may_replace, struct failure *failure)
{
    struct text path = TEXT_ON_STACK(PATH_MAX);
    struct edit_list plain = {0};
    struct failure reason;

    if (!read_target(app, words, &path, &may_replace, failure))
        return false;

    const struct save_target target = {text_string(&path), app->path, may_replace};

    app_begin_wait(app, "Writing");

    const bool is_saved = save(app, &target, &plain, &reason);

    app_end_wait(app);
    if (is_saved)
        tell_written(app, &target, &plain);
    edit_list_free(&plain);
    return is_saved || FAIL(failure, "%.250s: %.250s%s", target.path, reason.message,
                            reason.cause == CAUSE_FILE_EXISTS ? "; :w! replaces it" : "");
}
