#include "cli/arguments/nmf_options.h"

#include "base/number.h"
#include "cli/output/report.h"
#include "import/ratioscore/values.h"

const struct option option_grace_slot = {
    .name = "grace-slot", .value_name = "N", .help = "NMF: ticks for each grace note (default 48)"};
const struct option option_grace_gap = {
    .name = "grace-gap", .value_name = "N", .help = "NMF: end grace notes N ticks early"};
const struct option option_art_scale = {
    .name = "art-scale", .value_name = "K/8", .help = "NMF: play this much of each measured note"};
const struct option option_art_bumper = {
    .name = "art-bumper",
    .value_name = "N",
    .help = "NMF: scale no note below N ticks (default 8)",
};
const struct option option_art_gap = {
    .name = "art-gap", .value_name = "N", .help = "NMF: end measured notes N ticks early"};

/* Infrared writes a gap as a negative number, and people as a positive one. */
static bool read_gap(const struct invocation *invocation, const struct option *option,
                     uint32_t *gap)
{
    const char *typed = option_value(invocation, option);
    uint64_t ticks;

    if (!typed)
        return true;

    const char *next = typed + (*typed == '-');

    if (!number_read_integer(&next, &ticks) || *next != '\0' || ticks > INT32_MAX) {
        report_misuse(invocation->command, "--%s takes a number of ticks, not '%s'", option->name,
                      typed);
        return false;
    }
    *gap = (uint32_t)ticks;
    return true;
}

static bool read_scale(const struct invocation *invocation, uint32_t *eighths)
{
    const char *typed = option_value(invocation, &option_art_scale);
    struct ratio scale;

    if (!typed)
        return true;
    if (value_read_number(typed, &scale) == READING_GOOD) {
        for (*eighths = 1; *eighths <= NMF_FULL_SCALE_EIGHTHS; ++*eighths) {
            if (ratio_compare(scale, ratio_of(*eighths, NMF_FULL_SCALE_EIGHTHS)) == 0)
                return true;
        }
    }
    report_misuse(invocation->command,
                  "--art-scale takes eighths from 1/8 to 1, such as 7/8 or 0.5, not '%s'", typed);
    return false;
}

bool read_nmf_options(const struct invocation *invocation, struct nmf_options *options)
{
    uint64_t slot = NMF_DEFAULT_GRACE_SLOT;
    uint64_t bumper = NMF_DEFAULT_BUMPER;

    if (!option_integer(invocation, &option_grace_slot, 1, NMF_LONGEST_GRACE_SLOT, &slot) ||
        !option_integer(invocation, &option_art_bumper, 0, INT32_MAX, &bumper))
        return false;
    *options = (struct nmf_options){
        .grace_slot = (uint32_t)slot, .bumper = (uint32_t)bumper, .has_bumper = true};
    if (!read_gap(invocation, &option_grace_gap, &options->grace_gap) ||
        !read_gap(invocation, &option_art_gap, &options->gap) ||
        !read_scale(invocation, &options->scale_eighths))
        return false;
    if (options->grace_gap < slot)
        return true;
    report_misuse(invocation->command, "--grace-gap %u leaves nothing of a slot of %u ticks",
                  options->grace_gap, options->grace_slot);
    return false;
}
