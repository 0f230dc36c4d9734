#include "time/grid.h"
#include "support/numbers.h"
#include "support/random_song.h"
#include "support/songs.h"

TEST_SEEDS(lines_ascend_and_each_is_found_again, 15)
{
    const struct time_map *time =
        &song_from(random_song_source(random, (struct song_shape){0}))->time;

    for (enum grid grid = 0; grid < GRID_COUNT; grid++) {
        for (int i = 0; i < 15; i++) {
            const int128 index = random_below(random, 400U >> grid);
            const struct position line = grid_line(time, grid, index);
            const struct position next = grid_line(time, grid, index + 1);
            const struct position between = position_at_exact_tick(
                time, ratio_multiply(ratio_add(line.tick, next.tick), ratio_of(1, 2)));

            EXPECT(position_compare(&line, &next) < 0);
            EXPECT(grid_floor(time, grid, &line) == index &&
                   grid_ceiling(time, grid, &line) == index);
            EXPECT(grid_floor(time, grid, &between) == index);
            EXPECT(grid_ceiling(time, grid, &between) == index + 1);
        }
    }
}

TEST(a_beat_cut_short_is_a_line_too)
{
    const struct song *song = song_from("header 0 96; track; 100 signature 6/8");
    static const int ticks[] = {0, 96, 100, 148};

    for (size_t i = 0; i < COUNT_OF(ticks); i++)
        EXPECT_RATIO(grid_line(&song->time, GRID_BEAT, i).tick, ratio_whole(ticks[i]));
}
