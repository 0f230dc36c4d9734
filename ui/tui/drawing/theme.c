#include "tui/drawing/theme.h"

#include <langinfo.h>
#include <string.h>

enum {
    DEFAULT_COLOR = -1,
    PALETTE_COLORS = 256
};

struct look {
    short color;
    attr_t with_color;
    attr_t without_color;
};

/* Only the eight basic colours, on the default background, so the user's own scheme holds. */
static const struct look looks[ROLE_CHANNEL] = {
    [ROLE_PLAIN] = {DEFAULT_COLOR, A_NORMAL, A_NORMAL},
    [ROLE_STRONG] = {DEFAULT_COLOR, A_BOLD, A_BOLD},
    [ROLE_FAINT] = {DEFAULT_COLOR, A_DIM, A_DIM},
    [ROLE_TITLE] = {COLOR_CYAN, A_BOLD, A_BOLD},
    [ROLE_HEADING] = {COLOR_CYAN, A_NORMAL, A_BOLD},
    [ROLE_FOCUS] = {COLOR_CYAN, A_BOLD, A_BOLD},
    [ROLE_SELECTED] = {COLOR_CYAN, A_REVERSE, A_REVERSE},
    [ROLE_PLAYHEAD] = {COLOR_YELLOW, A_BOLD, A_BOLD},
    [ROLE_PLAYED] = {COLOR_GREEN, A_NORMAL, A_NORMAL},
    [ROLE_TIMING] = {COLOR_MAGENTA, A_BOLD, A_BOLD},
    [ROLE_WORDS] = {COLOR_YELLOW, A_NORMAL, A_NORMAL},
    [ROLE_CONTROL] = {COLOR_CYAN, A_NORMAL, A_NORMAL},
    [ROLE_KEY] = {COLOR_CYAN, A_BOLD, A_BOLD},
    [ROLE_PLOT] = {COLOR_MAGENTA, A_BOLD, A_BOLD},
    [ROLE_PLOT_AHEAD] = {COLOR_CYAN, A_BOLD, A_NORMAL},
    [ROLE_PLAYING] = {COLOR_GREEN, A_REVERSE | A_BOLD, A_REVERSE | A_BOLD},
    [ROLE_PAUSED] = {COLOR_YELLOW, A_REVERSE, A_REVERSE},
    [ROLE_NOTE] = {COLOR_CYAN, A_NORMAL, A_NORMAL},
    [ROLE_WARNING] = {COLOR_YELLOW, A_BOLD, A_BOLD},
    [ROLE_ERROR] = {COLOR_RED, A_BOLD, A_BOLD},
    [ROLE_BYTE_DELTA] = {COLOR_YELLOW, A_REVERSE, A_REVERSE},
    [ROLE_BYTE_STATUS] = {COLOR_MAGENTA, A_REVERSE, A_REVERSE | A_BOLD},
    [ROLE_BYTE_LENGTH] = {COLOR_CYAN, A_REVERSE, A_REVERSE | A_UNDERLINE},
    [ROLE_BYTE_DATA] = {COLOR_GREEN, A_REVERSE, A_REVERSE},
};

/* Middle tones of the 256-colour palette, which read on dark and light alike, and darker twins. */
static const short channel_colors[MIDI_CHANNELS][2] = {
    {39, 25},  {78, 29},  {208, 130}, {170, 90}, {178, 100}, {44, 30}, {204, 125}, {105, 61},
    {112, 64}, {137, 95}, {173, 94},  {69, 26},  {176, 96},  {36, 23}, {167, 88},  {143, 58},
};

static const struct {
    const char *unicode;
    const char *ascii;
} glyphs[GLYPH_COUNT] = {
    [GLYPH_RULE] = {"─", "-"},
    [GLYPH_RULE_HEAVY] = {"━", "="},
    [GLYPH_RULE_MARK] = {"┴", "+"},
    [GLYPH_DIVIDER] = {"│", "|"},
    [GLYPH_BEAT_LINE] = {"·", "."},
    [GLYPH_FOUND_LINE] = {"╎", ":"},
    [GLYPH_FOUND_RULE] = {"╌", "~"},
    [GLYPH_PLAYHEAD] = {"▶", ">"},
    [GLYPH_PLAYHEAD_UP] = {"▲", "^"},
    [GLYPH_PLAYHEAD_DOWN] = {"▼", "v"},
    [GLYPH_PLAYHEAD_LINE] = {"┃", "!"},
    [GLYPH_PLAYED] = {"•", "*"},
    [GLYPH_DOT] = {"●", "O"},
    [GLYPH_RING] = {"○", "o"},
    [GLYPH_SMALL_DOT] = {"·", "."},
    [GLYPH_NOTE] = {"i", "i"},
    [GLYPH_SUSPECT] = {"?", "?"},
    [GLYPH_WARNING] = {"!", "!"},
    [GLYPH_ERROR] = {"✗", "X"},
    [GLYPH_ELLIPSIS] = {"…", "~"},
    [GLYPH_TIMES] = {"×", "x"},
    [GLYPH_LOOP_START] = {"⟦", "["},
    [GLYPH_LOOP_END] = {"⟧", "]"},
    [GLYPH_BREAKPOINT] = {"◆", "B"},
    [GLYPH_OTHER_ONSET] = {"◇", "b"},
    [GLYPH_UPPER_HALF] = {"▀", "\""},
    [GLYPH_LOWER_HALF] = {"▄", "o"},
    [GLYPH_EIGHTHS] = {"▁", "_"},
    {"▂", "_"},
    {"▃", "."},
    {"▄", "o"},
    {"▅", "o"},
    {"▆", "x"},
    {"▇", "#"},
    {"█", "#"},
};

/* Curses has one screen for the whole process, and so has its theme. */
static attr_t attributes[ROLE_COUNT];
static bool has_unicode;

static struct look look_of(enum role role)
{
    static const short basic[] = {COLOR_CYAN,    COLOR_GREEN, COLOR_YELLOW,
                                  COLOR_MAGENTA, COLOR_RED,   COLOR_BLUE};

    if (role < ROLE_CHANNEL)
        return looks[role];

    const size_t channel = (role - ROLE_CHANNEL) % MIDI_CHANNELS;
    const bool is_faint = role >= ROLE_CHANNEL_FAINT;
    const attr_t shade = is_faint ? A_DIM : A_NORMAL;

    if (COLORS >= PALETTE_COLORS)
        return (struct look){channel_colors[channel][is_faint], A_NORMAL, shade};
    return (struct look){basic[channel % (sizeof basic / sizeof basic[0])], shade, shade};
}

void theme_start(bool wants_color)
{
    const bool has_color =
        wants_color && has_colors() && start_color() == OK && COLOR_PAIRS > ROLE_COUNT;
    const bool keeps_defaults = has_color && use_default_colors() == OK;

    has_unicode = strcmp(nl_langinfo(CODESET), "UTF-8") == 0;
    for (enum role role = 0; role < ROLE_COUNT; role++) {
        const struct look look = look_of(role);

        attributes[role] = has_color ? look.with_color : look.without_color;
        if (has_color && look.color != DEFAULT_COLOR) {
            init_pair((short)role, look.color, keeps_defaults ? DEFAULT_COLOR : COLOR_BLACK);
            attributes[role] |= (attr_t)COLOR_PAIR(role);
        }
    }
}

bool theme_has_unicode(void)
{
    return has_unicode;
}

attr_t theme_attributes(enum role role)
{
    return attributes[role];
}

const char *theme_glyph(enum glyph glyph)
{
    return has_unicode ? glyphs[glyph].unicode : glyphs[glyph].ascii;
}
