#include "evidence/list_rows.h"

#include <strings.h>

static bool is_padding(char character)
{
    return character == ' ' || character == '\t' || character == '"' || character == '\'';
}

struct cell cell_trimmed(struct cell cell)
{
    while (cell.length > 0 && is_padding(cell.start[0]))
        cell = (struct cell){cell.start + 1, cell.length - 1};
    while (cell.length > 0 && is_padding(cell.start[cell.length - 1]))
        cell.length--;
    return cell;
}

bool cell_is(struct cell cell, const char *word)
{
    return cell.length == strlen(word) && strncasecmp(cell.start, word, cell.length) == 0;
}

/* `words` are parted by spaces. */
static bool is_among(struct cell word, const char *words)
{
    while (*words) {
        const size_t length = strcspn(words, " ");

        if (length == word.length && strncasecmp(word.start, words, length) == 0)
            return true;
        words += length + (words[length] == ' ');
    }
    return false;
}

enum time_unit unit_of_word(struct cell word)
{
    static const char *const words[UNIT_UNSTATED] = {
        [UNIT_SECONDS] = "s sec secs second seconds",
        [UNIT_MILLISECONDS] = "ms msec msecs millis millisecond milliseconds",
        [UNIT_MICROSECONDS] = "us usec usecs micros microsecond microseconds",
        [UNIT_SAMPLES] = "sample samples",
    };
    enum time_unit unit = 0;

    while (unit < UNIT_UNSTATED && !is_among(word, words[unit]))
        unit++;
    return unit;
}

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
    int merit;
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
    MERIT_OF_A_PLAYER = 32, /* `notes --player` gives the right times too */
    MERIT_OF_A_UNIT = 4
};

struct heading heading_of(struct cell name)
{
    struct heading heading = {CELL_OTHER, UNIT_UNSTATED, 0};
    size_t first = COUNT_OF(role_words);

    for (struct cell word; (word = take_word(&name)).length > 0;) {
        size_t index = 0;

        while (index < COUNT_OF(role_words) && !is_among(word, role_words[index].words))
            index++;
        first = MIN(first, index);
        if (unit_of_word(word) != UNIT_UNSTATED)
            heading.unit = unit_of_word(word);
        else if (cell_is(word, "player"))
            heading.merit = MERIT_OF_A_PLAYER;
        else if (index == COUNT_OF(role_words) &&
                 !is_among(word, "in number num no abs absolute position pos song total"))
            return (struct heading){CELL_OTHER, UNIT_UNSTATED, 0};
    }
    if (first < COUNT_OF(role_words)) {
        heading.role = role_words[first].role;
        heading.merit += role_words[first].merit;
    }
    if (heading.unit == UNIT_UNSTATED)
        return heading;
    if (heading.role == CELL_OTHER || heading.role == CELL_KEY || heading.role == CELL_TYPE)
        heading.role = CELL_START;
    heading.merit += MERIT_OF_A_UNIT * (int)(UNIT_UNSTATED - heading.unit);
    return heading;
}

void list_row_offer(struct list_row *row, struct heading heading, struct cell cell)
{
    if (heading.role >= CELL_ROLE_COUNT || heading.merit <= row->merits[heading.role])
        return;
    row->cells[heading.role] = cell_trimmed(cell);
    row->units[heading.role] = (uint8_t)heading.unit;
    row->merits[heading.role] = (int8_t)heading.merit;
}
