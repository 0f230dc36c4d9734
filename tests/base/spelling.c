#include "base/spelling.h"
#include "support/suite.h"

static const struct {
    const char *typed;
    const char *meant;
} mistakes[] = {{"evnets", "events"}, {"note", "notes"}, {"TEMPO", "tempo"},
                {"ev", "events"},     {"banana", NULL},  {"", NULL}};

TEST_EACH(only_a_near_word_is_suggested, mistakes)
{
    struct spelling spelling = {.typed = row->typed};

    spelling_offer(&spelling, "events");
    spelling_offer(&spelling, "notes");
    spelling_offer(&spelling, "tempo");
    ck_assert_pstr_eq(spelling.closest, row->meant);
}
