#include "tui/drawing/plot.h"

#include <math.h>

#include "base/array.h"
#include "base/unicode.h"

enum {
    BRAILLE_BLANK = 0x2800,
    DOTS_PER_LINE = 4
};

static int points_per_column(void)
{
    return theme_has_unicode() ? 2 : 1;
}

void plot_begin(struct plot *plot, struct rect *area)
{
    area->width = MIN(area->width, PLOT_MAX_POINTS / points_per_column());
    plot->area = *area;
    plot->point_count = area->width * points_per_column();
    plot->added = 0;
}

static short dot_at(const struct plot *plot, double height)
{
    return (short)lround(CLAMP(height, 0, 1) * (plot->area.height * DOTS_PER_LINE - 1));
}

void plot_add(struct plot *plot, double low, double high)
{
    if (plot->added < plot->point_count) {
        plot->dots[plot->added].low = dot_at(plot, low);
        plot->dots[plot->added++].high = dot_at(plot, high);
    }
}

/* A bit for each of a point's dots on one line, lowest first. It reaches to the point before. */
static unsigned dots_on_line(const struct plot *plot, int point, int line)
{
    const int before = MAX(point, 1) - 1;
    const int bottom = (plot->area.height - 1 - line) * DOTS_PER_LINE;
    unsigned bits = 0;

    for (int dot = 0; dot < DOTS_PER_LINE && point < plot->added; dot++) {
        if (bottom + dot >= MIN(plot->dots[point].low, plot->dots[before].high + 1) &&
            bottom + dot <= MAX(plot->dots[point].high, plot->dots[before].low - 1))
            bits |= 1U << dot;
    }
    return bits;
}

static uint32_t character_at(const struct plot *plot, int column, int line)
{
    static const uint8_t braille_dots[2][DOTS_PER_LINE] = {{0x40, 0x04, 0x02, 0x01},
                                                           {0x80, 0x20, 0x10, 0x08}};
    static const char ascii[] = " _-.-|:|'|||'|||";
    uint32_t character = BRAILLE_BLANK;

    if (!theme_has_unicode())
        return (uint8_t)ascii[dots_on_line(plot, column, line)];
    for (int side = 0; side < 2; side++) {
        const unsigned bits = dots_on_line(plot, 2 * column + side, line);

        for (int dot = 0; dot < DOTS_PER_LINE; dot++)
            character |= bits >> dot & 1 ? braille_dots[side][dot] : 0;
    }
    return character == BRAILLE_BLANK ? ' ' : character;
}

void plot_draw(const struct plot *plot, int split_column, enum role before, enum role after)
{
    for (int line = 0; line < plot->area.height; line++) {
        struct pen pen = pen_on(plot->area, line);

        for (int column = 0; column < plot->area.width; column++) {
            const uint32_t character = character_at(plot, column, line);
            struct text text = TEXT_ON_STACK(8);

            unicode_add(&text, character);
            if (character == ' ')
                pen_skip(&pen, 1);
            else
                pen_write(&pen, column < split_column ? before : after, text_string(&text));
        }
    }
}
