#include "tui/state/finding_marks.h"

enum role role_of_severity(enum severity severity)
{
    static const enum role roles[SEVERITY_COUNT] = {ROLE_NOTE, ROLE_TIMING, ROLE_WARNING,
                                                    ROLE_ERROR};

    return roles[severity];
}

enum glyph glyph_of_severity(enum severity severity)
{
    static const enum glyph glyphs[SEVERITY_COUNT] = {GLYPH_NOTE, GLYPH_SUSPECT, GLYPH_WARNING,
                                                      GLYPH_ERROR};

    return glyphs[severity];
}

void mark_finding(const struct pen *line, const struct finding *finding)
{
    struct pen pen = pen_within(line, line->column + 1, 1);

    if (finding)
        pen_glyph(&pen, role_of_severity(finding_severity(finding)),
                  glyph_of_severity(finding_severity(finding)));
}

void mark_breakpoint(const struct pen *line, bool is_set)
{
    struct pen pen = pen_within(line, line->column + 1, 1);

    if (is_set)
        pen_glyph(&pen, ROLE_ERROR, GLYPH_BREAKPOINT);
}

void tell_finding(struct app *app, const struct finding *finding)
{
    struct text message = TEXT_ON_STACK(sizeof app->message);

    if (!finding)
        return;
    finding_add_message(&message, app_song(app), finding);
    app_say(app, role_of_severity(finding_severity(finding)), "%s: %s",
            finding_kinds[finding->code].name, text_string(&message));
    app->told_finding = finding;
}
