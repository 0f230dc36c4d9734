#include "support/checked.h"

#include <unistd.h>

#include "support/suite.h"

static void close_checker(void *checker)
{
    checker_close(checker);
}

const struct checker *checked(const struct song *song)
{
    struct checker *checker = test_memory(sizeof *checker);

    EXPECT(checker_run(checker, song, NULL, &(struct failure){0}));
    return until_test_ends(checker, close_checker);
}

const struct finding *first_finding(const struct checker *checker, enum finding_code code)
{
    for (size_t i = 0; i < checker->findings.count; i++) {
        if (checker->findings.items[i].code == code)
            return &checker->findings.items[i];
    }
    ck_abort_msg("no %s was found", finding_kinds[code].name);
    abort();
}

const char *message_of(const struct checker *checker, enum finding_code code)
{
    struct text *message = test_text();

    finding_add_message(message, checker->song, first_finding(checker, code));
    return text_string(message);
}

const char *finding_fixture(const struct finding_kind *kind, const char *suffix)
{
    const char *stem = test_format("fixtures/findings/%s%s", kind->name, suffix);
    const char *binary = test_format("%s.%s", stem, kind->topic == TOPIC_SCORES ? "nmf" : "mid");

    return access(binary, F_OK) == 0 ? binary : test_format("%s.txt", stem);
}
