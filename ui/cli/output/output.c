#include "cli/output/output.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/unicode.h"
#include "cli/output/report.h"
#include "system/wait.h"

enum {
    FLUSH_AT_BYTES = 1 << 16
};

bool color_is_wanted(enum color_choice choice)
{
    const char *no_color = getenv("NO_COLOR");

    return choice == COLOR_AUTO ? !no_color || no_color[0] == '\0' : choice == COLOR_ALWAYS;
}

struct output output_open(int descriptor, enum color_choice choice)
{
    const char *terminal = getenv("TERM");
    const bool can_show = isatty(descriptor) && terminal && strcmp(terminal, "dumb") != 0;

    return (struct output){
        .descriptor = descriptor,
        .has_color = color_is_wanted(choice) && (can_show || choice == COLOR_ALWAYS),
    };
}

void output_flush(struct output *output)
{
    if (output->text.is_cut && output_is_open(output))
        output->error = ENOMEM;
    for (size_t done = 0; done < output->text.length && output_is_open(output);) {
        const ssize_t written =
            write(output->descriptor, output->text.bytes + done, output->text.length - done);

        if (written >= 0)
            done += (size_t)written;
        else if (errno == EAGAIN)
            wait_for_sources(&(struct pollfd){output->descriptor, POLLOUT, 0}, 1, WAIT_FOREVER,
                             NULL);
        else if (errno != EINTR)
            output->error = errno;
    }
    text_clear(&output->text);
}

bool output_close(struct output *output)
{
    output_flush(output);
    text_free(&output->text);
    if (!output_is_open(output) && output->error != EPIPE)
        report("cannot write the output: %s", strerror(output->error));
    return output_is_open(output);
}

void output_flush_if_full(struct output *output)
{
    if (output->text.length >= FLUSH_AT_BYTES && !output->is_held)
        output_flush(output);
}

void output_end_line(struct output *output)
{
    text_add_char(&output->text, '\n');
    output_flush_if_full(output);
}

void output_style(struct output *output, enum style style)
{
    static const char *const sequences[STYLE_COUNT] = {
        [STYLE_PLAIN] = "\033[0m",      [STYLE_STRONG] = "\033[1m",   [STYLE_FAINT] = "\033[2m",
        [STYLE_TIMING] = "\033[35m",    [STYLE_GOOD] = "\033[32m",    [STYLE_NOTE] = "\033[1;36m",
        [STYLE_WARNING] = "\033[1;33m", [STYLE_ERROR] = "\033[1;31m",
    };

    if (output->has_color)
        text_add(&output->text, sequences[style]);
}

void output_styled(struct output *output, enum style style, const char *string)
{
    output_style(output, style);
    unicode_add_visible(&output->text, string, strlen(string));
    output_style(output, STYLE_PLAIN);
}
