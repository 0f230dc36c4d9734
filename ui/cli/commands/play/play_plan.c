#include "cli/commands/play/play_plan.h"

#include "base/number.h"
#include "cli/arguments/player_option.h"
#include "cli/output/report.h"
#include "time/grid.h"

const struct option option_speed = {
    .name = "speed", .value_name = "X", .help = "Multiply the speed: 0.5, 2"};
const struct option option_tempo = {
    .name = "tempo", .value_name = "QPM", .help = "Play at this tempo, whatever the file says"};
const struct option option_clock_rate = {
    .name = "clock-rate",
    .value_name = "HZ",
    .help = "Play HZ clocks per second, whatever the file says",
};
const struct option option_loop = {.name = "loop", .help = "Play again and again, until Ctrl-C"};
const struct option option_no_clock = {.name = "no-clock",
                                       .help = "Send no clock, Start, Stop or Song Position"};
const struct option option_clock_only = {.name = "clock-only", .help = "Send none of the events"};
const struct option option_mtc = {.name = "mtc", .help = "Send MIDI Time Code too"};
const struct option option_click = {.name = "click",
                                    .help = "Add a metronome, with an accent on each bar line"};

enum {
    HIGHEST_RATE = 1000000000
};

/* Multiplies `rate` by the option's value, if it is given. */
static bool scale_by(const struct invocation *invocation, const struct option *option,
                     struct ratio *rate)
{
    const char *typed = option_value(invocation, option);
    const char *rest = typed;
    struct ratio value;

    if (!typed)
        return true;
    if (number_read_decimal(&rest, &value) && *rest == '\0' && value.numerator > 0 &&
        ratio_ceiling(value) <= HIGHEST_RATE) {
        *rate = ratio_reduce(ratio_multiply(*rate, value));
        return true;
    }
    report_misuse(invocation->command, "--%s takes a number above 0 and up to %d, not '%s'",
                  option->name, HIGHEST_RATE, typed);
    return false;
}

static bool read_pace(const struct invocation *invocation, struct pace *pace)
{
    const bool has_tempo = option_is_given(invocation, &option_tempo);

    *pace = (struct pace){
        .is_clock_rate = has_tempo || option_is_given(invocation, &option_clock_rate),
        .rate = has_tempo ? ratio_of(CLOCKS_PER_QUARTER, 60) : ratio_whole(1),
    };
    return options_are_apart(invocation, &option_tempo, &option_clock_rate) &&
           scale_by(invocation, &option_tempo, &pace->rate) &&
           scale_by(invocation, &option_clock_rate, &pace->rate) &&
           scale_by(invocation, &option_speed, &pace->rate);
}

static void move_to_song_position(const struct song *song, const char *typed, struct position *from)
{
    const int128 spp = position_spp(from);
    const struct position line = grid_line(&song->time, GRID_SPP, spp);
    struct text place = TEXT_ON_STACK(256);

    text_add(&place, "Song Position ");
    number_add_integer(&place, spp);
    text_add(&place, " (bar ");
    position_add_bar_beat(&place, &line, 3);
    text_add_char(&place, ')');
    if (position_compare(&line, from) < 0)
        report("--from %s is between sixteenths; rounding down to %s", typed, text_string(&place));
    if (spp > MIDI_SONG_POSITION_MAX)
        report("%s is past %d, so followers cannot be moved there; they get Continue alone",
               text_string(&place), MIDI_SONG_POSITION_MAX);
    *from = line;
}

static bool take_player(const struct invocation *invocation, const struct rendition *rendition)
{
    if (!options_are_apart(invocation, &option_player, &option_tempo) ||
        !options_are_apart(invocation, &option_player, &option_clock_rate))
        return false;
    if (rendition->player->errs == ERRS_IN_BARS)
        report("%s only miscounts bars, so it sounds as a correct player does",
               rendition->player->name);
    return true;
}

static void warn_of_ports(const struct song *song)
{
    if (song->note_port_count > 1)
        report("warning: the song uses %u ports, and all go to this one%s", song->note_port_count,
               song_ports_share_a_channel(song) ? ", so tracks with the same channel will clash"
                                                : "");
}

bool read_play_plan(const struct invocation *invocation, const struct song *song,
                    struct rendition *rendition, bool is_for_synth, struct play_plan *plan)
{
    const char *from = option_value(invocation, &option_from);
    struct range range;

    if (!options_are_apart(invocation, &option_no_clock, &option_clock_only) ||
        !read_range(invocation, song, &range))
        return false;
    *plan = (struct play_plan){
        .from = range.from,
        .to = range.to,
        .includes_to = !range.has_to,
        .rendition = rendition,
        .loops = option_is_given(invocation, &option_loop),
        .sends_clock = !is_for_synth && !option_is_given(invocation, &option_no_clock),
        .sends_events = !option_is_given(invocation, &option_clock_only),
        .sends_timecode = option_is_given(invocation, &option_mtc),
    };
    if (option_is_given(invocation, &option_click))
        plan->click = is_for_synth ? CLICK_BUILT_IN : CLICK_WOOD_BLOCK;
    if (!read_pace(invocation, &plan->pace) || (rendition && !take_player(invocation, rendition)))
        return false;
    if (position_compare(&plan->from, &plan->to) > 0) {
        report("--from %s lies past the end of the song", from);
        return false;
    }
    if (from && plan->sends_clock)
        move_to_song_position(song, from, &plan->from);
    if (plan->loops && position_compare(&plan->from, &plan->to) == 0) {
        report("--loop has nothing to repeat: it would end where it starts");
        return false;
    }
    if (plan->sends_events)
        warn_of_ports(song);
    return true;
}
