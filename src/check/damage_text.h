/* damage_text.h - a file's damage, in words. */
#pragma once

#include "check/finding.h"

enum finding_code damage_finding_code(enum damage_kind kind);
enum severity damage_severity(enum damage_kind kind);

/* What is wrong, and how it was read. */
void damage_add_message(struct text *out, const struct song *song, const struct damage *damage);

/* To follow that: its consequence and its likely cause, in whole sentences. */
void damage_add_sequel(struct text *out, const struct damage *damage);

/* "track 2, bar 3:1:0, byte 1204" */
void damage_add_place(struct text *out, const struct song *song, const struct damage *damage);
