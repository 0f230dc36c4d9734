#include "transport/metronome.h"

#include "support/songs.h"
#include "support/suite.h"

/* The ticks of the clicks, with ! for an accent. */
static const struct {
    const char *events;
    const char *clicks;
} songs[] = {
    {"0 signature 3/4; 400 end", "0! 96 192 288! 384"},
    {"0 signature 6/8 click=36; 400 end", "0! 144 288!"},
    {"0 signature 6/8 click=12; 200 end", "0! 48 96 144 192"},
    {"0 signature 6/8 click=8; 400 end", "0! 144 288!"},
    {"0 signature 2/2 click=24; 400 end", "0! 192 384!"},
    {"0 signature 7/8 click=24; 200 end", "0! 48 96 144 192"},
    {"0 signature 4/4 click=0; 200 end", "0! 96 192"},
    {"0 signature 4/4; 528 signature 2/4; 730 end", "0! 96 192 288 384! 480 528! 624 720!"},
    {"0 signature 1/4; 96 signature 4/4; 500 end", "0 96! 192 288 384 480!"},
};

TEST_EACH(it_follows_the_click_or_else_the_felt_beat, songs)
{
    const struct song *song = song_from(test_format("header 0 96; track; %s", row->events));
    const struct position start = position_at_tick(&song->time, 0);
    struct text *clicks = test_text();

    for (struct position click = metronome_click_from(&song->time, &start);
         position_next_tick(&click) < song->end_tick;
         click = metronome_click_after(&song->time, &click))
        text_format(clicks, " %d%s", (int)position_next_tick(&click),
                    metronome_is_accented(song, &click) ? "!" : "");
    ck_assert_str_eq(text_string(clicks) + 1, row->clicks);
}
