#include "tui/drawing/pen.h"

#include <wchar.h>

#include "base/array.h"
#include "base/unicode.h"

struct rect rect_take_top(struct rect *area, int height)
{
    const struct rect taken = {area->top, area->left, CLAMP(height, 0, area->height), area->width};

    area->top += taken.height;
    area->height -= taken.height;
    return taken;
}

struct rect rect_take_bottom(struct rect *area, int height)
{
    height = CLAMP(height, 0, area->height);
    area->height -= height;
    return (struct rect){area->top + area->height, area->left, height, area->width};
}

struct rect rect_take_left(struct rect *area, int width)
{
    const struct rect taken = {area->top, area->left, area->height, CLAMP(width, 0, area->width)};

    area->left += taken.width;
    area->width -= taken.width;
    return taken;
}

struct rect rect_take_right(struct rect *area, int width)
{
    width = CLAMP(width, 0, area->width);
    area->width -= width;
    return (struct rect){area->top, area->left + area->width, area->height, width};
}

bool rect_contains(struct rect area, int row, int column)
{
    return row >= area.top && row < area.top + area.height && column >= area.left &&
           column < area.left + area.width;
}

struct pen pen_on(struct rect area, int line)
{
    const bool is_inside = line >= 0 && line < area.height;

    return (struct pen){.row = area.top + line,
                        .column = area.left,
                        .end = area.left + (is_inside ? area.width : 0)};
}

struct pen pen_within(const struct pen *pen, int column, int width)
{
    return (struct pen){pen->row, MIN(column, pen->end), MIN(column + width, pen->end),
                        pen->is_selected};
}

/* The next character of a string, as this terminal can show it. */
static wchar_t read_shown(const char *string, size_t length, size_t *index)
{
    const uint32_t character = unicode_read(string, length, index);

    if (unicode_is_control(character) ||
        (character > '~' && (!theme_has_unicode() || wcwidth((wchar_t)character) < 0)))
        return L'?';
    return (wchar_t)character;
}

int string_columns(const char *string)
{
    const size_t length = strlen(string);
    size_t columns = 0;

    for (size_t index = 0; index < length;)
        columns += unicode_character_columns((uint32_t)read_shown(string, length, &index));
    return (int)columns;
}

static void write_up_to(struct pen *pen, const char *string, int end)
{
    const size_t length = strlen(string);

    move(pen->row, pen->column);
    for (size_t index = 0; index < length;) {
        const wchar_t character = read_shown(string, length, &index);
        const int columns = (int)unicode_character_columns((uint32_t)character);

        if (pen->column + columns > end)
            break;
        addnwstr(&character, 1);
        pen->column += columns;
    }
}

void pen_write(struct pen *pen, enum role role, const char *string)
{
    if (pen_room(pen) <= 0)
        return;

    const bool fits = string_columns(string) <= pen_room(pen);

    attrset((int)theme_attributes(pen->is_selected ? ROLE_SELECTED : role));
    write_up_to(pen, string, fits ? pen->end : pen->end - 1);
    if (!fits) {
        write_up_to(pen, theme_glyph(GLYPH_ELLIPSIS), pen->end);
        pen->column = pen->end;
    }
}

void pen_format(struct pen *pen, enum role role, const char *format, ...)
{
    struct text text = TEXT_ON_STACK(1024);
    va_list arguments;

    va_start(arguments, format);
    text_format_list(&text, format, arguments);
    va_end(arguments);
    pen_write(pen, role, text_string(&text));
}

void pen_write_right(struct pen *pen, enum role role, const char *string)
{
    const int columns = string_columns(string);

    if (columns > pen_room(pen))
        return;

    struct pen right = pen_within(pen, pen->end - columns, columns);

    pen_write(&right, role, string);
    pen->end -= columns;
}

void pen_glyph(struct pen *pen, enum role role, enum glyph glyph)
{
    pen_write(pen, role, theme_glyph(glyph));
}

void pen_repeat(struct pen *pen, enum role role, const char *string, int count)
{
    for (; count > 0 && pen_room(pen) > 0; count--)
        pen_write(pen, role, string);
}

void pen_skip(struct pen *pen, int columns)
{
    pen->column = MIN(pen->column + columns, pen->end);
}

void draw_glyph(struct rect area, int line, int column, enum role role, enum glyph glyph)
{
    struct pen pen = pen_on(area, line);

    pen_skip(&pen, column);
    if (column >= 0)
        pen_glyph(&pen, role, glyph);
}

void draw_wrapped(struct rect *area, enum role role, const char *string)
{
    while (*string != '\0' && area->height > 0) {
        struct pen pen = pen_on(rect_take_top(area, 1), 0);
        struct text line = TEXT_ON_STACK(1024);
        size_t length = area->height > 0 ? strcspn(string, " ") : strlen(string);

        for (size_t longer = length; string[longer] != '\0'; length = longer) {
            longer += 1 + strcspn(string + longer + 1, " ");
            if (unicode_columns(string, longer) > (size_t)area->width)
                break;
        }
        text_add_bytes(&line, string, length);
        pen_write(&pen, role, text_string(&line));
        string += length + strspn(string + length, " ");
    }
}

void draw_notice(struct rect area, const char *string)
{
    rect_take_left(&area, 2);
    rect_take_top(&area, area.height > 2);
    draw_wrapped(&area, ROLE_FAINT, string);
}
