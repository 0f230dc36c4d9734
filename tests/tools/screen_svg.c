/* screen_svg - turns what `tmux capture-pane -e -p` prints into an SVG picture.
 *
 * Blocks, lines and braille are drawn as shapes, so that they meet whatever font the viewer has.
 */
#include <stdio.h>

#include "base/array.h"
#include "base/unicode.h"

enum {
    COLUMNS = 80,
    LINES = 24,
    WIDTH = 9, /* of a cell */
    HEIGHT = 18,
    MARGIN = 12,
    BASELINE = 13,
    BACKGROUND = 0x14161B,
    FOREGROUND = 0xD5D9E0,
    BRAILLE = 0x2800
};

struct look {
    int color;
    bool is_bold;
    bool is_dim;
    bool is_reversed;
};

struct cell {
    uint32_t character;
    struct look look;
};

static struct cell cells[LINES][COLUMNS];

static int palette_color(long index)
{
    static const int basic[] = {0x14161B, 0xF0717A, 0x8FD07A, 0xE8C468,
                                0x6CA8F0, 0xD08AE6, 0x5CC8D4, 0xD5D9E0};
    static const int steps[] = {0, 95, 135, 175, 215, 255};

    if (index < 16)
        return basic[index % 8];
    if (index >= 232)
        return (int)(8 + 10 * (index - 232)) * 0x010101;
    index -= 16;
    return steps[index / 36] << 16 | steps[index / 6 % 6] << 8 | steps[index % 6];
}

/* Takes what follows "ESC [", and returns what follows the "m". */
static char *read_look(char *next, struct look *look)
{
    do {
        const long code = strtol(next, &next, 10);

        if (code == 0)
            *look = (struct look){FOREGROUND};
        else if (code == 38)
            look->color = palette_color(strtol(next + strlen(";5;"), &next, 10));
        else if (code >= 30 && code <= 39)
            look->color = code == 39 ? FOREGROUND : palette_color(code - 30);
        look->is_bold = code == 1 || (look->is_bold && code != 22);
        look->is_dim = code == 2 || (look->is_dim && code != 22);
        look->is_reversed = code == 7 || (look->is_reversed && code != 27);
    } while (*next++ == ';');
    return next;
}

static void read_screen(void)
{
    struct look look = {FOREGROUND};
    char line[1 << 14];

    for (int row = 0; row < LINES && fgets(line, sizeof line, stdin); row++) {
        const size_t length = strcspn(line, "\n");

        for (size_t index = 0, column = 0; index < length;) {
            if (line[index] == '\033') {
                index = (size_t)(read_look(line + index + 2, &look) - line);
                continue;
            }

            const uint32_t character = unicode_read(line, length, &index);

            if (column < COLUMNS)
                cells[row][column++] = (struct cell){character, look};
        }
    }
}

static int shade_of(struct look look)
{
    return look.is_dim ? (look.color >> 1 & 0x7F7F7F) + 0x101116 : look.color;
}

static int ink_of(struct look look)
{
    return look.is_reversed ? BACKGROUND : shade_of(look);
}

static void add_box(struct text *path, int x, int y, int width, int height)
{
    text_format(path, "M%d %dh%dv%dh-%dz", x, y, width, height, width);
}

static void add_dots(struct text *path, int x, int y, uint32_t dots)
{
    static const int rows[] = {0, 1, 2, 0, 1, 2, 3, 3};

    for (int bit = 0; bit < 8; bit++) {
        if (dots >> bit & 1)
            add_box(path, x + 1 + 4 * (bit / 3 == 1 || bit == 7), y + 2 + 4 * rows[bit], 2, 2);
    }
}

/* False for a character that is left to the font. */
static bool add_shape(struct text *path, int x, int y, uint32_t character)
{
    const int weight = character == U'━' || character == U'┃' ? 3 : 1;
    const int eighths = (int)character - (int)U'▁' + 1;

    if (character >= BRAILLE && character < BRAILLE + 256)
        add_dots(path, x, y, character - BRAILLE);
    else if (character == U'▀')
        add_box(path, x, y, WIDTH, HEIGHT / 2);
    else if (eighths >= 1 && eighths <= 8)
        add_box(path, x, y + HEIGHT - HEIGHT * eighths / 8, WIDTH, HEIGHT * eighths / 8);
    else if (character == U'─' || character == U'━' || character == U'┴')
        add_box(path, x, y + (HEIGHT - weight) / 2, WIDTH, weight);
    else if (character == U'│' || character == U'┃')
        add_box(path, x + (WIDTH - weight) / 2, y, weight, HEIGHT);
    else
        return false;
    if (character == U'┴')
        add_box(path, x + WIDTH / 2, y, 1, HEIGHT / 2);
    return true;
}

/* Each word has its own place, since viewers differ in the width of a font and of its spaces. */
static void end_word(struct text *word, int x, int y, struct look look)
{
    if (word->length > 0)
        printf("<text x=\"%d\" y=\"%d\" fill=\"#%06x\"%s>%s</text>\n", x, y + BASELINE,
               ink_of(look), look.is_bold ? " font-weight=\"bold\"" : "", text_string(word));
    text_clear(word);
}

static void write_run(int row, int first, int end)
{
    const struct look look = cells[row][first].look;
    const int y = MARGIN + row * HEIGHT;
    struct text path = TEXT_ON_STACK(1 << 14);
    struct text word = TEXT_ON_STACK(1024);
    int word_x = 0;

    if (look.is_reversed)
        printf("<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" fill=\"#%06x\"/>\n",
               MARGIN + first * WIDTH, y, (end - first) * WIDTH, HEIGHT, shade_of(look));
    for (int column = first; column < end; column++) {
        const uint32_t character = cells[row][column].character;
        const int x = MARGIN + column * WIDTH;

        if (character <= ' ' || character > '~')
            end_word(&word, word_x, y, look);
        if (character <= ' ' || add_shape(&path, x, y, character))
            continue;
        word_x = word.length == 0 ? x : word_x;
        if (character == '<' || character == '&')
            text_format(&word, "&#%u;", character);
        else
            unicode_add(&word, character);
    }
    end_word(&word, word_x, y, look);
    if (path.length > 0)
        printf("<path fill=\"#%06x\" d=\"%s\"/>\n", ink_of(look), text_string(&path));
}

static bool look_alike(struct look one, struct look other)
{
    return shade_of(one) == shade_of(other) && one.is_bold == other.is_bold &&
           one.is_reversed == other.is_reversed;
}

int main(void)
{
    const int width = COLUMNS * WIDTH + 2 * MARGIN;
    const int height = LINES * HEIGHT + 2 * MARGIN;

    read_screen();
    printf("<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" viewBox=\"0 0 %d "
           "%d\" "
           "font-family=\"'DejaVu Sans Mono',Menlo,Consolas,monospace\" font-size=\"15\">\n"
           "<rect width=\"%d\" height=\"%d\" rx=\"8\" fill=\"#%06x\"/>\n",
           width, height, width, height, width, height, BACKGROUND);
    for (int row = 0; row < LINES; row++) {
        for (int first = 0, end = 0; first < COLUMNS; first = end) {
            while (end < COLUMNS && look_alike(cells[row][first].look, cells[row][end].look))
                end++;
            write_run(row, first, end);
        }
    }
    puts("</svg>");
    return ferror(stdout) ? EXIT_FAILURE : EXIT_SUCCESS;
}
