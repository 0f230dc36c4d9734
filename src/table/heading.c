#include "table/heading.h"

#include "base/array.h"

/* Takes the first word off a name such as "start_ms", "Time (s)" or "endTime". */
static struct cell take_word(struct cell *name)
{
    const char *end = name->start + name->length;
    const char *start = name->start;

    while (start < end && !is_letter(*start) && !is_digit(*start))
        start++;

    const char *next = start;

    while (next < end && (is_letter(*next) || is_digit(*next)) &&
           !(next > start && next[-1] >= 'a' && *next <= 'Z'))
        next++;
    *name = (struct cell){next, (size_t)(end - next)};
    return (struct cell){start, (size_t)(next - start)};
}

/* Of several in one name, the one that comes first here decides: "note_end_time" is an end. */
static const struct {
    const char *words;
    enum cell_role role;
    int priority;
} role_words[] = {
    {"tick ticks quarter quarters beats", CELL_MUSICAL_TIME, 1},
    {"velocity vel", CELL_VELOCITY, 1},
    {"end off stop release endtime", CELL_END, 2},
    {"duration dur length len", CELL_DURATION, 1},
    {"start onset onsets on begin starttime", CELL_START, 2},
    {"time times timestamp t", CELL_START, 1},
    {"bar measure", CELL_BAR, 1},
    {"beat", CELL_BEAT, 1},
    {"key midi", CELL_KEY, 3},
    {"pitch", CELL_KEY, 2},
    {"note", CELL_KEY, 1},
    {"type event", CELL_TYPE, 1},
};

enum {
    PRIORITY_OF_A_PLAYER = 32, /* `notes --player` gives the right times too */
    PRIORITY_OF_A_UNIT = 4
};

struct heading heading_of(struct cell name)
{
    struct heading heading = {CELL_OTHER, UNIT_UNSTATED, 0};
    size_t first = COUNT_OF(role_words);

    if (cell_is_among(name, "downbeat is_downbeat isdownbeat db"))
        return (struct heading){CELL_LABEL, UNIT_UNSTATED, 2};
    if (cell_is_among(name, "label labels annotation marker text name"))
        return (struct heading){CELL_LABEL, UNIT_UNSTATED, 1};
    for (struct cell word; (word = take_word(&name)).length > 0;) {
        size_t index = 0;

        while (index < COUNT_OF(role_words) && !cell_is_among(word, role_words[index].words))
            index++;
        first = MIN(first, index);
        if (unit_of_word(word) != UNIT_UNSTATED)
            heading.unit = unit_of_word(word);
        else if (cell_is(word, "player"))
            heading.priority = PRIORITY_OF_A_PLAYER;
        else if (index == COUNT_OF(role_words) &&
                 !cell_is_among(word, "in number num no abs absolute position pos song total"))
            return (struct heading){CELL_OTHER, UNIT_UNSTATED, 0};
    }
    if (first < COUNT_OF(role_words)) {
        heading.role = role_words[first].role;
        heading.priority += role_words[first].priority;
    }
    if (heading.unit == UNIT_UNSTATED)
        return heading;
    if (heading.role == CELL_OTHER || heading.role == CELL_KEY || heading.role == CELL_TYPE)
        heading.role = CELL_START;
    heading.priority += PRIORITY_OF_A_UNIT * (int)(UNIT_UNSTATED - heading.unit);
    return heading;
}
