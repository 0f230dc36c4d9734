#include "tui/state/changes.h"

#include "base/spelling.h"
#include "common/edit_options.h"
#include "common/shell_words.h"
#include "repair/cures.h"
#include "timeline/source.h"
#include "tui/state/app.h"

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
    for (size_t i = 0; i < edits.count && is_done; i++)
        is_done =
            edit_list_add(&app->writing.asked_edits, edits.items[i]) || FAIL_NO_MEMORY(failure);
    if (is_done)
        versions_repair(app, &edits);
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

    /* A cure names places in this song, and would be made on the next. */
    if (versions_are_changing(app))
        app_say(app, ROLE_NOTE, "The song is about to change; choose a finding when it has");
    else if (!finding)
        app_say(app, ROLE_NOTE,
                finding_list_is_checked(&app->document->findings)
                    ? "There is no finding to repair; :fix takes the options of fix"
                    : "The file has not been checked yet");
    else if (!cure_add(&edits, app_song(app), finding))
        tell_no_cure(app, finding);
    else
        versions_repair(app, &edits);
    edit_list_free(&edits);
}
