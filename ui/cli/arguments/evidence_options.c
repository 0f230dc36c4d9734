#include "cli/arguments/evidence_options.h"

#include "cli/output/report.h"

const struct option option_unit = {
    .name = "unit",
    .value_name = "UNIT",
    .choices = time_unit_names,
    .help = "The unit of the times in a list (default: by the name of their column)"};

bool read_evidence_options(const struct invocation *invocation, struct evidence_options *options)
{
    options->has_unit = option_is_given(invocation, &option_unit);
    options->unit = (enum time_unit)option_choice(invocation, &option_unit, UNIT_UNSTATED);
    return read_song_options(invocation, &options->song);
}

void warn_about_evidence(const char *path, const struct evidence *evidence)
{
    const struct time_list *list = &evidence->list;

    warn_of_damage(path, &evidence->song);
    if (list->skipped_count == 1)
        report("%s: line %u is left out, since it does not give a note's time%s", path,
               list->first_skipped_line, list->has_keys ? " and key" : "");
    else if (list->skipped_count > 1)
        report("%s: %u lines are left out, from line %u on, since they do not give a note's time%s",
               path, list->skipped_count, list->first_skipped_line,
               list->has_keys ? " and key" : "");
    if (list->is_rate_assumed)
        report("%s: samples are taken to be at %u Hz; --sample-rate gives another rate", path,
               list->samples_per_second);
}
