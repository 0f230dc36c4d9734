#include "repair/taps.h"

#include <ctype.h>
#include <math.h>
#include <strings.h>

#include "base/number.h"
#include "base/spreadsheet.h"
#include "score/source_text.h"

#define SHORTEST_BEAT_SECONDS 0.06
#define LONGEST_BEAT_SECONDS ((double)LONGEST_US_PER_QUARTER / MICROSECONDS_PER_SECOND)
#define LATEST_SECONDS 1e7
#define SEPARATORS " \t,;\""

static bool add_tap(struct tap_list *taps, struct tap tap, struct failure *failure)
{
    const double before = taps->count > 0 ? ARRAY_LAST(taps)->seconds : tap.seconds - 1;

    if (tap.seconds > LATEST_SECONDS)
        return FAIL(failure, "no song has a beat at %.0f s", tap.seconds);
    if (tap.seconds - before < SHORTEST_BEAT_SECONDS)
        return FAIL(failure, "the beat at %.3f s must come at least %.2f s after the one at %.3f s",
                    tap.seconds, SHORTEST_BEAT_SECONDS, before);
    if (tap.seconds - before > LONGEST_BEAT_SECONDS)
        return FAIL(
            failure,
            "no tempo is slow enough for a beat from %.3f s to %.3f s; add beats between them",
            before, tap.seconds);
    return ARRAY_PUSH(taps, tap) || FAIL_NO_MEMORY(failure);
}

static bool has_enough(const struct tap_list *taps, struct failure *failure)
{
    return taps->count >= 2 || FAIL(failure, "it gives %zu beat%s, and a tempo needs two",
                                    taps->count, PLURAL(taps->count));
}

/* Notes that are nearer than any two beats are one tap. */
static bool taps_from_track(struct tap_list *taps, const struct song *song, const char *typed,
                            struct failure *failure)
{
    struct event event;
    uint64_t number;

    if (!number_read_integer(&typed, &number) || *typed != '\0' || number < 1 ||
        number > song->file_track_count)
        return FAIL(failure, "the tracks run from 1 to %zu", song->file_track_count);

    const struct track *track = &song->file_tracks[number - 1];

    for (struct track_reader reader = track_seek_offset(track, track->start_offset);
         track_read(track, &reader, &event);) {
        if (!event_starts_note(&event))
            continue;

        const struct tap tap = {ratio_approximate(song_seconds(song, event.tick)), false};

        if ((taps->count == 0 ||
             tap.seconds - ARRAY_LAST(taps)->seconds >= SHORTEST_BEAT_SECONDS) &&
            !add_tap(taps, tap, failure))
            return false;
    }
    return has_enough(taps, failure);
}

/* Programs write more decimals than a ratio takes, and they mean nothing. */
static bool read_seconds(const char **rest, bool has_decimal_comma, double *seconds)
{
    const char *next = *rest;
    double scale = 1;

    for (*seconds = 0; isdigit((uint8_t)*next); next++)
        *seconds = *seconds * 10 + (*next - '0');
    if ((*next == '.' || (*next == ',' && has_decimal_comma)) && isdigit((uint8_t)next[1])) {
        while (isdigit((uint8_t) * ++next))
            *seconds += (*next - '0') * (scale /= 10);
    }
    if (next > *rest && tolower((uint8_t)*next) == 'e' && (next[1] == '+' || next[1] == '-')) {
        char *end;

        *seconds *= pow(10, (double)strtol(next + 1, &end, 10));
        next = end;
    }
    if (next == *rest || !strchr(SEPARATORS, *next) || !isfinite(*seconds))
        return false;
    *rest = next + strspn(next, SEPARATORS);
    return true;
}

/* Between the time and the label there may be another number: an end, a length or a value. */
static bool marks_downbeat(const char *rest, bool has_decimal_comma, double seconds)
{
    const char *label = rest;
    double number;

    if (read_seconds(&rest, has_decimal_comma, &number) &&
        (*rest != '\0' || (number == seconds && strlen(label) > 2)))
        label = rest;
    return strncasecmp(label, "db", 2) == 0 ||
           (read_seconds(&label, has_decimal_comma, &number) && number == 1 && *label == '\0');
}

/* Audacity puts a label's frequencies on a line that starts with a backslash. A heading has no
 * digits, so that a first beat that is damaged is not passed over as one. */
static bool read_line(struct tap_list *taps, const char *line, struct failure *failure)
{
    const bool has_decimal_comma = strpbrk(line, "\t;") != NULL;
    struct tap tap;

    line += strspn(line, "\"");
    if (is_spreadsheet_error(line))
        return FAIL(failure, "a formula has failed here, and its beat is missing");
    if (line[strspn(line, SEPARATORS "`-=")] == '\0' || *line == '#' || *line == '\\' ||
        (taps->count == 0 && !strpbrk(line, "0123456789")))
        return true;
    if (!read_seconds(&line, has_decimal_comma, &tap.seconds))
        return FAIL(failure, "expected a time in seconds first, such as 1.25");
    tap.is_downbeat = marks_downbeat(line, has_decimal_comma, tap.seconds);
    return add_tap(taps, tap, failure);
}

bool taps_from_labels(struct tap_list *taps, const struct buffer *file, struct failure *failure)
{
    struct source_text text;
    struct text line = {0};
    struct failure reason;
    bool is_read = source_text_open(&text, file, NULL, failure);

    for (uint32_t number = 1; is_read && number <= source_line_count(&text); number++) {
        text_clear(&line);
        source_add_text(&line, &text, source_line(&text, number).span);
        is_read = line.is_cut ? FAIL_NO_MEMORY(failure)
                              : read_line(taps, text_string(&line), &reason) ||
                                    FAIL(failure, "line %u: %.300s", number, reason.message);
    }
    text_free(&line);
    source_text_close(&text);
    return is_read && has_enough(taps, failure);
}

static bool starts_like_labels(const struct buffer *start, struct failure *failure)
{
    struct tap_list taps = {0};
    struct failure reason;

    taps_from_labels(&taps, start, &reason);

    const bool has_taps = taps.count > 0;

    ARRAY_FREE(&taps);
    return has_taps || FAIL(failure, "it is not a list of times");
}

bool taps_read(struct tap_list *taps, const struct song *song, const char *source,
               struct failure *failure)
{
    static const char prefix[] = "track=";
    struct buffer file = {0};
    struct failure reason;
    const bool is_read = strncmp(source, prefix, strlen(prefix)) == 0
                             ? taps_from_track(taps, song, source + strlen(prefix), &reason)
                             : buffer_load(&file, source, starts_like_labels, &reason) &&
                                   taps_from_labels(taps, &file, &reason);

    buffer_free(&file);
    return is_read || FAIL(failure, "beats '%.100s': %.350s", source, reason.message);
}
