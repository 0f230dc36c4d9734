/* theme.h - how things look. Panels name a role or a glyph, and only this file knows the rest. */
#pragma once

#include <curses.h>

#include "smf/midi.h"

enum role {
    ROLE_PLAIN,
    ROLE_STRONG,
    ROLE_FAINT,
    ROLE_TITLE,
    ROLE_HEADING,
    ROLE_FOCUS,
    ROLE_SELECTED,
    ROLE_PLAYHEAD,
    ROLE_PLAYED,
    ROLE_TIMING,
    ROLE_WORDS,
    ROLE_CONTROL,
    ROLE_KEY,
    ROLE_PLOT,
    ROLE_PLOT_AHEAD,
    ROLE_PLAYING,
    ROLE_PAUSED,
    ROLE_NOTE,
    ROLE_WARNING,
    ROLE_ERROR,
    ROLE_BYTE_DELTA,
    ROLE_BYTE_STATUS,
    ROLE_BYTE_LENGTH,
    ROLE_BYTE_DATA,
    ROLE_CHANNEL,                                      /* and one for each further channel */
    ROLE_CHANNEL_FAINT = ROLE_CHANNEL + MIDI_CHANNELS, /* likewise */
    ROLE_COUNT = ROLE_CHANNEL_FAINT + MIDI_CHANNELS
};

/* Each is one column wide. */
enum glyph {
    GLYPH_RULE,
    GLYPH_RULE_HEAVY,
    GLYPH_RULE_MARK,
    GLYPH_DIVIDER,
    GLYPH_BEAT_LINE,
    GLYPH_FOUND_LINE,
    GLYPH_FOUND_RULE,
    GLYPH_PLAYHEAD,
    GLYPH_PLAYHEAD_UP,
    GLYPH_PLAYHEAD_DOWN,
    GLYPH_PLAYHEAD_LINE,
    GLYPH_PLAYED,
    GLYPH_DOT,
    GLYPH_RING,
    GLYPH_SMALL_DOT,
    GLYPH_NOTE,
    GLYPH_SUSPECT,
    GLYPH_WARNING,
    GLYPH_ERROR,
    GLYPH_ELLIPSIS,
    GLYPH_TIMES,
    GLYPH_LOOP_START,
    GLYPH_LOOP_END,
    GLYPH_BREAKPOINT,
    GLYPH_OTHER_ONSET,
    GLYPH_UPPER_HALF,
    GLYPH_LOWER_HALF,
    GLYPH_EIGHTHS, /* a block one eighth high, and then each taller one */
    GLYPH_BLOCK = GLYPH_EIGHTHS + 7,
    GLYPH_COUNT
};

/* Call once curses has started. */
void theme_start(bool wants_color);

bool theme_has_unicode(void);
attr_t theme_attributes(enum role role);
const char *theme_glyph(enum glyph glyph);

static inline enum role role_of_channel(uint8_t channel)
{
    return (enum role)(ROLE_CHANNEL + channel);
}

static inline enum role faint_role_of_channel(uint8_t channel)
{
    return (enum role)(ROLE_CHANNEL_FAINT + channel);
}
