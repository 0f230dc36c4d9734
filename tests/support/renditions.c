#include "support/renditions.h"

#include "support/suite.h"

static void close_rendition(void *rendition)
{
    rendition_close(rendition);
}

struct rendition *rendition_of(const struct song *song, const char *player_name)
{
    const struct player *player = player_find(player_name);
    struct rendition *rendition = test_memory(sizeof *rendition);

    EXPECT_THAT(player, "no player is called %s", player_name);
    EXPECT(rendition_open(rendition, song, player));
    return until_test_ends(rendition, close_rendition);
}

static void close_survey(void *survey)
{
    survey_free(survey);
}

struct survey *survey_of(const struct song *song)
{
    struct survey *survey = test_memory(sizeof *survey);

    EXPECT(survey_make(survey, song, 0, NULL));
    return until_test_ends(survey, close_survey);
}
