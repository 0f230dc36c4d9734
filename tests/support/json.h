/* json.h - checking the program's JSON lines. Anything that is not strict JSON fails the test. */
#pragma once

/* EXPECT_FIELDS(row, "tick=400 signature=6/8 smpte.fps=25 tracks.1.name=Melody")
 *
 * Numbers are compared by value, and strings without their quotes. */
#define EXPECT_FIELDS(row, fields) expect_fields(row, fields, __FILE__, __LINE__)

void expect_fields(const char *row, const char *fields, const char *file, int line);

/* The value at a dotted path, as it is written; NULL if there is none. */
const char *json_field(const char *row, const char *path);

void expect_json_lines(const char *text);
