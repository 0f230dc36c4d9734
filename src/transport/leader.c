#include "transport/leader.h"

#include "transport/chase.h"
#include "transport/cue.h"
#include "transport/mtc.h"

/* A follower needs time to find a Song Position. */
#define LOCATE_GAP_NS (NANOSECONDS_PER_SECOND / 20)

static bool restores_channels(const struct play_plan *plan)
{
    return plan->sends_events && !plan->leaves_channels;
}

static void find_channels_at(const struct schedule *schedule, struct history *history,
                             const struct position *position, struct channel_state *channels)
{
    const struct position heard = schedule_as_heard(schedule, position);

    history_seek(history, position_next_tick(&heard));
    *channels = history->channels;
}

static bool find_channels(struct leader *leader)
{
    const struct schedule *schedule = &leader->schedule;
    struct history own;
    struct history *history = schedule->plan.heard ? schedule->plan.heard : &own;

    if (history == &own && !history_open(&own, schedule->song))
        return false;
    if (schedule->plan.loops)
        find_channels_at(schedule, history, &schedule->plan.from, &leader->at_from);
    find_channels_at(schedule, history, &schedule->lap_from, &leader->at_lap_from);
    if (history == &own)
        history_close(&own);
    return true;
}

bool leader_open(struct leader *leader, const struct song *song, const struct play_plan *plan,
                 struct wire_sink sink)
{
    *leader = (struct leader){.sink = sink};
    listener_init(&leader->device);
    if (!schedule_open(&leader->schedule, song, plan))
        return false;
    if (!restores_channels(plan) || find_channels(leader))
        return true;
    leader_close(leader);
    return false;
}

void leader_close(struct leader *leader)
{
    schedule_close(&leader->schedule);
}

static bool is_from_start(const struct leader *leader)
{
    return leader->schedule.lap_from.tick.numerator == 0;
}

/* Past the last Song Position it counts as there, since nothing could bring it. */
static bool is_follower_there(const struct leader *leader)
{
    const struct position *from = &leader->schedule.lap_from;

    return leader->device.clock == ratio_ceiling(position_clock(from)) ||
           cue_for_jump(from).is_unreachable;
}

int64_t leader_run_up_ns(const struct leader *leader)
{
    const bool is_there =
        is_from_start(leader) || (leader->device.clock > 0 && is_follower_there(leader));

    return WIRE_START_GAP_NS + (is_there ? 0 : LOCATE_GAP_NS);
}

void leader_begin(struct leader *leader, int64_t origin_ns)
{
    leader->sent_ns = origin_ns - leader_run_up_ns(leader);
    schedule_begin(&leader->schedule, origin_ns);
}

static void send_bytes(void *context, int64_t at_ns, const uint8_t *bytes, size_t size)
{
    struct leader *leader = context;

    /* The rest of a SysEx whose start was jumped over would pass for running status. */
    if (midi_is_status(bytes[0]) || leader->device.parser.is_in_sysex)
        listener_receive(&leader->device, bytes, size);
    leader->sink.send(leader->sink.context, at_ns, bytes, size);
}

static void send_message(void *context, struct message message)
{
    struct leader *leader = context;

    send_bytes(leader, leader->sent_ns, message.bytes, message.size);
}

static void send_transport(struct leader *leader, uint8_t status)
{
    if (leader->schedule.plan.sends_clock)
        send_message(leader, message_of(status, 0, 0));
}

static void send_waiting_frames(struct leader *leader)
{
    const enum frame_rate rate = leader->schedule.song->time.frame_rate;

    for (; leader->waiting_frame_count > 0 && !leader->device.parser.is_in_sysex;
         leader->waiting_frame_count--)
        send_message(leader, mtc_quarter_frame(leader->first_waiting_frame++, rate));
}

static void send_quarter_frame(struct leader *leader, int128 quarter_frame)
{
    if (leader->waiting_frame_count++ == 0)
        leader->first_waiting_frame = quarter_frame;
    send_waiting_frames(leader);
}

static void send_event(struct leader *leader, const struct event *event)
{
    const struct play_plan *plan = &leader->schedule.plan;

    if (plan->is_muted && event_starts_note(event) && plan->is_muted(leader->sink.context, event))
        return;
    wire_send_event(&(struct wire_sink){send_bytes, leader}, leader->sent_ns, event);
    send_waiting_frames(leader);
}

static void locate(struct leader *leader)
{
    const struct schedule *schedule = &leader->schedule;
    uint8_t frame[MTC_FULL_FRAME_SIZE];

    if (restores_channels(&schedule->plan))
        chase(&leader->device.channels, &leader->at_lap_from,
              &(struct message_sink){send_message, leader});
    if (schedule->plan.sends_timecode) {
        mtc_full_frame(frame, position_timecode(&schedule->song->time, &schedule->lap_from));
        send_bytes(leader, leader->sent_ns, frame, sizeof frame);
    }
    leader->state = LEADER_STARTING;
    if (!schedule->plan.sends_clock || is_follower_there(leader))
        return;
    if (leader->device.is_running)
        send_transport(leader, STATUS_STOP);
    if (!is_from_start(leader))
        send_message(leader, message_song_position(cue_for_jump(&schedule->lap_from).spp));
}

/* Clocks take a follower the rest of the way from its Song Position. */
static void start(struct leader *leader)
{
    if (!leader->device.is_running)
        send_transport(leader, is_from_start(leader) ? STATUS_START : STATUS_CONTINUE);
    while (leader->schedule.plan.sends_clock && !is_follower_there(leader))
        send_transport(leader, STATUS_CLOCK);
    leader->state = LEADER_PLAYING;
}

/* A loop leaves no gaps, so that its pulse is steady. */
static void end_lap(struct leader *leader)
{
    held_release(&leader->device.held, &(struct message_sink){send_message, leader});
    send_transport(leader, STATUS_STOP);
    wire_parser_skip_gap(&leader->device.parser);
    leader->waiting_frame_count = 0;
    leader->state = LEADER_DONE;
    if (!leader->schedule.plan.loops)
        return;
    schedule_advance(&leader->schedule);
    leader->at_lap_from = leader->at_from;
    locate(leader);
    start(leader);
}

static void play(struct leader *leader)
{
    struct schedule *schedule = &leader->schedule;

    if (schedule->next == DUE_CLOCK)
        send_transport(leader, STATUS_CLOCK);
    else if (schedule->next == DUE_QUARTER_FRAME)
        send_quarter_frame(leader, schedule->quarter_frame);
    else if (schedule->next == DUE_EVENT)
        send_event(leader, &schedule->event);
    else
        metronome_send(&(struct message_sink){send_message, leader}, schedule->plan.click,
                       metronome_is_accented(schedule->heard, &schedule->click));
    schedule_advance(schedule);
}

int64_t leader_deadline_ns(const struct leader *leader)
{
    switch (leader->state) {
    case LEADER_LOCATING:
        return leader->sent_ns;
    case LEADER_STARTING:
        return MAX(leader->sent_ns, leader->schedule.pacer.origin_ns - WIRE_START_GAP_NS);
    case LEADER_PLAYING:
        return MAX(leader->sent_ns, leader->schedule.next_ns);
    default:
        return INT64_MAX;
    }
}

int64_t leader_next_clock_ns(const struct leader *leader)
{
    const struct schedule *schedule = &leader->schedule;

    if (leader->state != LEADER_PLAYING || !schedule->is_left[DUE_CLOCK])
        return leader_deadline_ns(leader);
    return MAX(leader->sent_ns, schedule_due_ns(schedule, DUE_CLOCK));
}

enum sent leader_send_next(struct leader *leader)
{
    leader->sent_ns = leader_deadline_ns(leader);
    if (leader->state != LEADER_PLAYING) {
        (leader->state == LEADER_LOCATING ? locate : start)(leader);
        return SENT_RUN_UP;
    }
    if (leader->schedule.next == DUE_END) {
        end_lap(leader);
        return SENT_LAP_END;
    }
    play(leader);
    return SENT_WITHIN_LAP;
}

void leader_postpone(struct leader *leader, int64_t delay_ns, int64_t earliest_ns)
{
    leader->sent_ns = MAX(leader->sent_ns + delay_ns, earliest_ns);
    schedule_postpone(&leader->schedule, delay_ns);
}
