/* finding_report.h - the findings of one file, as text for people or as rows for scripts. */
#pragma once

#include "check/checker.h"
#include "cli/output/table.h"

enum {
    FINDING_NAME_COLUMNS = 29
};

enum note_detail {
    NOTES_LEFT_OUT,
    NOTES_BRIEF, /* the first of each code, without its bytes or its repair */
    NOTES_FULL   /* as warnings are */
};

struct finding_report {
    bool is_ignored[FINDING_CODE_COUNT];
    uint32_t most_per_code; /* the rest fold into a count */
    enum note_detail notes;
};

struct finding_totals {
    uint64_t counts[SEVERITY_COUNT];
    size_t files[FINDING_CODE_COUNT];
    const char *first_paths[FINDING_CODE_COUNT];
};

enum style severity_style(enum severity level);

/* Adds all that is not ignored, shown or not. */
void finding_report_count(const struct finding_report *report, const char *path,
                          const struct checker *checker, struct finding_totals *totals);

/* A line for each kind of note, with the files that have it. */
void write_note_tally(struct output *output, const struct finding_totals *totals);

/* "1 error, 2 notes", or "no findings". */
void write_finding_totals(struct output *output, const struct finding_totals *totals);

void write_findings(struct output *output, const struct finding_report *report, const char *path,
                    const struct checker *checker);

void add_finding_columns(struct table *table);
void write_finding_rows(struct table *table, const struct finding_report *report, const char *path,
                        const struct checker *checker);
