#include "cli/arguments/song_options.h"
#include "cli/commands/commands.h"
#include "cli/output/position_cells.h"
#include "cli/output/report.h"
#include "cli/output/step_cells.h"
#include "transport/cue.h"
#include "transport/stepper.h"

static const struct option option_by = {
    .name = "by",
    .value_name = "UNIT",
    /* in the order of enum step_unit */
    .choices = CHOICE_LIST("clock", "spp", "beat", "bar", "event", "change"),
    .help = "The size of a step",
};
static const struct option option_count = {
    .name = "count", .value_name = "N", .help = "Take N steps (default: to the end)"};

static const struct column wire = {.name = "wire", .heading = "wire", .alignment = ALIGN_LEFT};

static void take_step(struct stepper *stepper, enum step_unit unit, struct table *table)
{
    const struct position target = stepper_ahead(stepper, unit, 1);
    struct text cue = TEXT_ON_STACK(64);

    cue_describe(&cue, cue_for_playing(&stepper->position, &target), "x");
    write_position(table, &target);
    table_word(table, &wire, text_string(&cue));

    struct played_cells played = played_begin(table, stepper->song);

    stepper->listener = (struct stepper_listener){.play = played_add, .context = &played};
    stepper_play_to(stepper, &target);
    stepper->listener = (struct stepper_listener){0};
    played_end(&played);
    table_end_row(table);
}

static bool step_through(const struct invocation *invocation, const struct song *song)
{
    const enum step_unit unit = (enum step_unit)option_choice(invocation, &option_by, STEP_CLOCK);
    uint64_t count = UINT64_MAX;
    struct range range;
    struct stepper stepper;
    struct table table;

    if (!option_integer(invocation, &option_count, 0, UINT32_MAX, &count) ||
        !read_range(invocation, song, &range))
        return false;
    if (!stepper_open(&stepper, song, (struct stepper_listener){0}))
        return report_no_memory();
    table_open(&table, invocation->output, chosen_format(invocation));
    add_position_columns(&table, unit == STEP_SPP ? POSITION_FULL : POSITION_BRIEF);
    table_add_columns(&table, COLUMN_LIST(&wire));
    add_played_columns(&table, song);
    make_room_for_position(&table, &range.to);
    stepper_jump(&stepper, &range.from);
    for (; count > 0 && !stepper_is_finished(&stepper) && output_is_open(table.output); count--)
        take_step(&stepper, unit, &table);
    table_close(&table);
    stepper_close(&stepper);
    return true;
}

static enum exit_status run(const struct invocation *invocation)
{
    return with_song(invocation, step_through);
}

const struct command command_step = {
    .name = "step",
    .operands = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .task = TASK_READ,
    .summary = "Step through the song, and show what each step plays",
    .description = "Shows the position after each step, the clocks that would cause it, and the\n"
                   "events it played. A step is one Timing Clock unless --by says otherwise.",
    .example = "midiscope step song.mid --by spp --from bar=2 --count 16",
    .options = OPTION_LIST(&option_by, &option_from, &option_count, FORMAT_OPTIONS, SONG_OPTIONS),
    .run = run,
};
