/* damage_text.h - a file's damage, in words. */
#pragma once

#include "timeline/song.h"

enum severity {
    SEVERITY_NOTE,    /* legal and common */
    SEVERITY_WARNING, /* players disagree about it */
    SEVERITY_ERROR,   /* data is lost, or a value is unusable */
    SEVERITY_COUNT
};

const char *severity_name(enum severity severity);

const char *damage_code(enum damage_kind kind);
enum severity damage_severity(enum damage_kind kind);

/* What is wrong, and how it was read. */
void damage_add_message(struct text *out, const struct song *song, const struct damage *damage);

/* "track 2, bar 3:1:0, byte 1204" */
void damage_add_place(struct text *out, const struct song *song, const struct damage *damage);
