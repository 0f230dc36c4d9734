#include "cli/output/note_csv.h"

#include "base/number.h"
#include "time/ruler.h"

enum {
    LONGEST_ROW_BYTES = 20 * NUMBER_MAX_BYTES
};

static inline __attribute__((always_inline)) char *end_cell(char *out)
{
    *out = ',';
    return out + 1;
}

static inline __attribute__((always_inline)) char *put_whole(char *out, uint64_t value)
{
    return end_cell(digits_write_whole(out, value));
}

static inline __attribute__((always_inline)) char *put_ratio(char *out, struct ratio value,
                                                             bool keeps_zeros)
{
    return end_cell(number_write_millionths(out, (uint64_t)value.numerator,
                                            (uint64_t)value.denominator, keeps_zeros));
}

static char *put_position(char *out, const struct position *position, uint64_t ticks_per_quarter)
{
    const uint64_t tick = (uint64_t)position->tick.numerator;

    out = put_whole(out, tick);
    out = put_ratio(out, ratio_of((int128)tick * CLOCKS_PER_QUARTER, ticks_per_quarter), false);
    out =
        put_whole(out, tick * (CLOCKS_PER_QUARTER / CLOCKS_PER_SONG_POSITION) / ticks_per_quarter);
    out = put_ratio(out, position->quarter, true);
    out = put_whole(out, (uint64_t)position->bar);
    out = put_whole(out, position->beat);
    out = put_ratio(out, position->beat_tick, false);
    return put_ratio(out, position->seconds, true);
}

static char *put_voice(char *out, const struct note *note)
{
    out = put_whole(out, note->track + 1U);
    out = put_whole(out, note->channel + 1U);
    out = put_whole(out, note->key);
    return put_whole(out, note->velocity);
}

static char *put_ends(char *out, const struct ruler *ruler, const struct note *note,
                      struct ratio start_seconds)
{
    const struct ratio end_seconds = ruler_seconds(ruler, note->end_tick);
    const char *end_cells = out;

    out = put_ratio(put_whole(out, note->end_tick), end_seconds, true);

    const size_t end_bytes = (size_t)(out - end_cells);

    out = put_ratio(out, ratio_subtract(end_seconds, start_seconds), true);
    out = note->end_offset != 0 ? copy_bytes(out, "true,", 5) : copy_bytes(out, "false,", 6);
    out = put_whole(out, note->offset);
    if (note->heard_end_tick == note->end_tick)
        return copy_bytes(out, end_cells, end_bytes);
    return put_ratio(put_whole(out, note->heard_end_tick),
                     ruler_seconds(ruler, note->heard_end_tick), true);
}

void note_csv_add(struct text *text, const struct time_map *time, const struct note *notes,
                  size_t count)
{
    struct ruler ruler = {.map = time};
    struct position start = {0};
    size_t position_offset = 0; /* in the text, of the cells that the notes of a chord share */
    size_t position_bytes = 0;

    for (size_t i = 0; i < count && text_reserve(text, LONGEST_ROW_BYTES); i++) {
        char *row = text->bytes + text->length;

        if (i > 0 && notes[i].tick == notes[i - 1].tick) {
            memcpy(row, text->bytes + position_offset, position_bytes);
        } else {
            start = ruler_position(&ruler, notes[i].tick);
            position_offset = text->length;
            position_bytes =
                (size_t)(put_position(row, &start, time->tempo.division.ticks_per_quarter) - row);
        }

        char *end =
            put_ends(put_voice(row + position_bytes, &notes[i]), &ruler, &notes[i], start.seconds);

        end[-1] = '\n';
        text->length = (size_t)(end - text->bytes);
    }
}
