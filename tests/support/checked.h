/* checked.h - the findings of a song, kept until the test ends. */
#pragma once

#include "check/checker.h"

const struct checker *checked(const struct song *song);

/* The first of this code, and its message. They fail the test if there is none. */
const struct finding *first_finding(const struct checker *checker, enum finding_code code);
const char *message_of(const struct checker *checker, enum finding_code code);

/* The path of the fixture that raises a finding, or with the suffix ".near" of its near miss. */
const char *finding_fixture(const struct finding_kind *kind, const char *suffix);
