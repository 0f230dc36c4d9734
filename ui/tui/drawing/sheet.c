#include "tui/drawing/sheet.h"

#include "base/number.h"

enum {
    BRIEF_DECIMALS = 3,
    ROOMY_COLUMNS = 100
};

int count_digits(int128 value)
{
    int digits = 1;

    for (; value >= 10; value /= 10)
        digits++;
    return digits;
}

int bar_beat_tail_width(const struct time_map *time)
{
    const uint32_t slowest_us =
        time->tempo.division.is_smpte ? tempo_map_range(&time->tempo, 0, INT64_MAX).slowest_us : 0;
    const struct ratio quarter_ticks =
        time->tempo.division.is_smpte
            ? tempo_map_tick_at_seconds(&time->tempo, ratio_of(slowest_us, MICROSECONDS_PER_SECOND))
            : ratio_whole(time->tempo.division.ticks_per_quarter);
    bool has_fractions = time->tempo.division.is_smpte;
    int widest = 0;

    for (size_t i = 0; i < time->meter.changes.count; i++) {
        const struct signature signature = time->meter.changes.items[i].signature;
        const struct ratio ticks =
            ratio_multiply(quarter_ticks, signature_beat_quarters(signature));
        const int width =
            count_digits(signature.numerator) + count_digits(ratio_ceiling(ticks) - 1);

        widest = MAX(widest, width);
        has_fractions |= !ratio_is_whole(ticks);
    }
    return 2 + widest + (has_fractions ? 1 + BRIEF_DECIMALS : 0);
}

void sheet_add_positions(struct sheet *sheet, const struct song *song, int spp_drop_order,
                         int quarter_drop_order)
{
    const struct position end = song_end(song);
    const uint16_t division = song->time.tempo.division.ticks_per_quarter;
    const bool has_whole_clocks = division != 0 && CLOCKS_PER_QUARTER % division == 0;
    const struct sheet_column columns[POSITION_COLUMN_COUNT] = {
        [COLUMN_TICK] = {.heading = "tick", .head_width = count_digits(song->end_tick)},
        [COLUMN_CLOCK] = {.heading = "clock",
                          .head_width = count_digits(ratio_ceiling(position_clock(&end))),
                          .tail_width = has_whole_clocks ? 0 : 1 + BRIEF_DECIMALS,
                          .tail_is_rare = true},
        [COLUMN_SPP] = {.heading = "SPP",
                        .drop_order = spp_drop_order,
                        .head_width = count_digits(position_spp(&end))},
        [COLUMN_QUARTER] = {.heading = "quarter",
                            .drop_order = quarter_drop_order,
                            .head_width = count_digits(ratio_ceiling(end.quarter)),
                            .tail_width = 1 + BRIEF_DECIMALS},
        [COLUMN_BAR_BEAT] = {.heading = "bar:beat",
                             .head_width = count_digits(end.bar),
                             .tail_width = bar_beat_tail_width(&song->time)},
        [COLUMN_SECONDS] = {.heading = "seconds",
                            .head_width = count_digits(ratio_ceiling(end.seconds)),
                            .tail_width = 1 + TIME_DECIMALS},
    };

    memcpy(sheet->columns, columns, sizeof columns);
}

static int width_of(const struct sheet_column *column)
{
    return column->head_width + column->tail_width;
}

static int total_width(const struct sheet *sheet, int gap)
{
    int width = SHEET_GUTTER - gap;

    for (size_t i = 0; i < SHEET_MAX_COLUMNS; i++)
        width += sheet_shows(sheet, i) ? gap + width_of(&sheet->columns[i]) : 0;
    return width;
}

static bool drop_one_if_tight(struct sheet *sheet, int spare)
{
    struct sheet_column *first = NULL;

    for (size_t i = 0; i < SHEET_MAX_COLUMNS; i++) {
        if (sheet_shows(sheet, i) && (!first || sheet->columns[i].drop_order >= first->drop_order))
            first = &sheet->columns[i];
    }
    if (!first || first->drop_order == ALWAYS_SHOWN ||
        spare >= (first->drop_order >= sheet->extras_from ? sheet->room_before_extras : 0))
        return false;
    first->drop_order = NEVER_SHOWN;
    return true;
}

static void fit(struct sheet *sheet, struct rect area)
{
    const int gap = area.width >= ROOMY_COLUMNS ? 2 : 1;
    int stretch = 0;

    for (size_t i = 0; i < SHEET_MAX_COLUMNS; i++) {
        struct sheet_column *column = &sheet->columns[i];
        int *width = column->head_width > 0 ? &column->head_width : &column->tail_width;

        if (column->heading)
            *width += MAX(0, string_columns(column->heading) - width_of(column));
    }
    while (drop_one_if_tight(sheet, area.width - total_width(sheet, gap)))
        continue;
    for (size_t i = 0; i < SHEET_MAX_COLUMNS; i++)
        stretch += sheet_shows(sheet, i) ? sheet->columns[i].stretch : 0;

    int spare = MAX(0, area.width - total_width(sheet, gap));
    int left = area.left + SHEET_GUTTER;

    for (size_t i = 0; i < SHEET_MAX_COLUMNS; i++) {
        struct sheet_column *column = &sheet->columns[i];

        if (!sheet_shows(sheet, i))
            continue;

        const int share = stretch > 0 ? spare * column->stretch / stretch : 0;

        column->tail_width += share;
        spare -= share;
        stretch -= column->stretch;
        column->left = left;
        left += width_of(column) + gap;
    }
}

void sheet_begin(struct sheet *sheet, struct rect *area)
{
    const struct pen line = pen_on(rect_take_top(area, 1), 0);

    fit(sheet, *area);
    for (size_t i = 0; i < SHEET_MAX_COLUMNS; i++) {
        const struct sheet_column *column = &sheet->columns[i];
        struct pen pen = sheet_pen(sheet, &line, i);

        if (!sheet_shows(sheet, i))
            continue;
        const int edge = column->tail_is_rare ? column->head_width : width_of(column);

        if (column->head_width > 0)
            pen_skip(&pen, MAX(0, edge - string_columns(column->heading)));
        pen_write(&pen, ROLE_HEADING, column->heading);
    }
}

struct pen sheet_pen(const struct sheet *sheet, const struct pen *line, size_t column)
{
    return pen_within(line, sheet->columns[column].left,
                      sheet_shows(sheet, column) ? width_of(&sheet->columns[column]) : 0);
}

void sheet_text(const struct sheet *sheet, const struct pen *line, size_t column, enum role role,
                const char *string)
{
    const int head_width = sheet->columns[column].head_width;
    struct pen pen = sheet_pen(sheet, line, column);

    if (head_width > 0)
        pen_skip(&pen, MAX(0, head_width - (int)strcspn(string, ".:")));
    pen_write(&pen, role, string);
}

void sheet_number(const struct sheet *sheet, const struct pen *line, size_t column, enum role role,
                  struct ratio value, unsigned decimals)
{
    struct text text = TEXT_ON_STACK(64);

    number_add_fixed(&text, value, decimals);
    sheet_text(sheet, line, column, role, text_string(&text));
}

void sheet_position(const struct sheet *sheet, const struct pen *line, enum role role,
                    const struct position *position)
{
    struct text clock = TEXT_ON_STACK(64);
    struct text bar_beat = TEXT_ON_STACK(96);

    number_add_trimmed(&clock, position_clock(position), BRIEF_DECIMALS);
    position_add_bar_beat(&bar_beat, position, BRIEF_DECIMALS);
    sheet_number(sheet, line, COLUMN_TICK, role, position->tick, 0);
    sheet_text(sheet, line, COLUMN_CLOCK, role, text_string(&clock));
    sheet_number(sheet, line, COLUMN_SPP, role, ratio_whole(position_spp(position)), 0);
    sheet_number(sheet, line, COLUMN_QUARTER, role, position->quarter, BRIEF_DECIMALS);
    sheet_text(sheet, line, COLUMN_BAR_BEAT, role, text_string(&bar_beat));
    sheet_number(sheet, line, COLUMN_SECONDS, role, position->seconds, TIME_DECIMALS);
}
