/* findings_page - prints doc/findings.md, from the table of findings. */
#include <stdio.h>

#include "check/finding.h"

enum {
    PAGE_COLUMNS = 100
};

static const char introduction[] =
    "<!-- Made from src/check/finding_table.c: build/tools/findings_page >doc/findings.md -->\n"
    "# Findings\n"
    "\n"
    "All that [`check`](repair.md) can report. `midiscope explain CODE` shows the same text.\n"
    "\n"
    "| Level | Meaning |\n"
    "|---|---|\n"
    "| error | Data is lost, or a value is unusable |\n"
    "| warning | Players disagree about it |\n"
    "| suspect | Legal, but very likely not what was meant |\n"
    "| note | Legal and common, but worth knowing when you hunt a bug |\n"
    "\n"
    "| Code | Level | In short | Mended by `fix` |\n"
    "|---|---|---|---|\n";

static void print_paragraph(const char *lead, const char *words)
{
    int column = printf("\n%s", lead) - 1;

    while (*words != '\0') {
        const int length = (int)strcspn(words, " ");

        if (column + 1 + length > PAGE_COLUMNS) {
            putchar('\n');
            column = 0;
        }
        column += printf("%s%.*s", column > 0 ? " " : "", length, words);
        words += length + strspn(words + length, " ");
    }
    putchar('\n');
}

static void print_finding(enum finding_code code)
{
    const struct finding_kind *kind = &finding_kinds[code];
    struct text level = TEXT_ON_STACK(128);
    struct text repair = TEXT_ON_STACK(1024);

    if (code == 0 || kind->topic != kind[-1].topic)
        printf("\n## %s\n", finding_topic_titles[kind->topic]);
    printf("\n### %s\n", kind->name);
    text_format(&level, "**%s** (%s).", kind->title, severity_name(kind->severity));
    print_paragraph(text_string(&level), kind->meaning);
    printf("\n```\n%s\n```\n", kind->example);
    print_paragraph("*Players:*", kind->reaction);
    finding_add_repair(&repair, code);
    print_paragraph("*Repair:*", text_string(&repair));
}

static const char *mended_when(const struct finding_kind *kind)
{
    if (kind->mend)
        return "always";
    return kind->request ? "with `--mend`" : "see Repair";
}

int main(void)
{
    fputs(introduction, stdout);
    for (enum finding_code code = 0; code < FINDING_CODE_COUNT; code++) {
        const struct finding_kind *kind = &finding_kinds[code];

        printf("| [`%s`](#%s) | %s | %s | %s |\n", kind->name, kind->name,
               severity_name(kind->severity), kind->title, mended_when(kind));
    }
    for (enum finding_code code = 0; code < FINDING_CODE_COUNT; code++)
        print_finding(code);
    return fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
