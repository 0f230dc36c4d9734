#include "cli/arguments/song_options.h"
#include "cli/output/report.h"
#include "port/list.h"

static const struct column port = {.name = "port", .heading = "port", .alignment = ALIGN_LEFT};
static const struct column kind = {.name = "kind"};
static const struct column in = {.name = "in", .heading = "--in", .alignment = ALIGN_LEFT};
static const struct column out = {.name = "out", .heading = "--out", .alignment = ALIGN_LEFT};
static const struct column description = {
    .name = "description", .heading = "description", .alignment = ALIGN_LEFT};

/* Returns how many there are. That a kind is absent is worth saying, but is no failure. */
static size_t write_ports(struct table *table, enum port_kind which)
{
    struct port_list list = {0};
    struct failure failure;

    if (!port_list_add(&list, which, &failure))
        report("%s", failure.message);
    for (size_t i = 0; i < list.count; i++) {
        table_string(table, &port, list.items[i].name);
        table_word(table, &kind, port_kind_name(which));
        table_boolean(table, &in, list.items[i].serves[PORT_IN]);
        table_boolean(table, &out, list.items[i].serves[PORT_OUT]);
        table_string(table, &description, list.items[i].description);
        table_end_row(table);
    }

    const size_t count = list.count;

    ARRAY_FREE(&list);
    return count;
}

static enum exit_status run(const struct invocation *invocation)
{
    struct table table;
    size_t count = 0;

    table_open(&table, invocation->output, chosen_format(invocation));
    table_add_columns(&table, COLUMN_LIST(&port, &kind, &in, &out, &description));
    for (enum port_kind which = 0; which < PORT_KIND_COUNT; which++)
        count += write_ports(&table, which);
    if (count == 0 && table.format == FORMAT_TEXT)
        text_add(&invocation->output->text,
                 "No MIDI ports found. A PORT can also be a FIFO, a file or -.\n");
    else
        table_close(&table);
    return EXIT_DONE;
}

const struct command command_ports = {
    .name = "ports",
    .operands = "",
    .task = TASK_PLAY,
    .summary = "List the MIDI ports",
    .description =
        "Lists the JACK ports, ALSA sequencer ports and raw devices that --in and --out\n"
        "can name. It never starts a server.",
    .example = "midiscope ports --json",
    .options = OPTION_LIST(FORMAT_OPTIONS),
    .run = run,
};
