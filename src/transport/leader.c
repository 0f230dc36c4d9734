#include "transport/leader.h"

#include "timeline/history.h"
#include "transport/chase.h"
#include "transport/mtc.h"

/* A follower needs time to find a Song Position. */
#define LOCATE_GAP_NS (NANOSECONDS_PER_SECOND / 20)

static bool find_channels_at_from(struct leader *leader)
{
    const struct schedule *schedule = &leader->schedule;
    struct history history;

    if (!history_open(&history, schedule->song))
        return false;
    history_seek(&history, position_next_tick(&schedule->plan.from));
    leader->at_from = history.channels;
    history_close(&history);
    return true;
}

bool leader_open(struct leader *leader, const struct song *song, const struct play_plan *plan,
                 struct wire_sink sink)
{
    *leader = (struct leader){.sink = sink};
    channel_state_init(&leader->device);
    channel_state_init(&leader->at_from);
    if (!schedule_open(&leader->schedule, song, plan))
        return false;
    if (!plan->sends_events || find_channels_at_from(leader))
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
    return leader->schedule.plan.from.tick.numerator == 0;
}

int64_t leader_run_up_ns(const struct leader *leader)
{
    return WIRE_START_GAP_NS + (is_from_start(leader) ? 0 : LOCATE_GAP_NS);
}

void leader_begin(struct leader *leader, int64_t origin_ns)
{
    leader->sent_ns = origin_ns - leader_run_up_ns(leader);
    schedule_begin(&leader->schedule, origin_ns);
}

static void send_message(void *context, struct message message)
{
    struct leader *leader = context;

    if (message.bytes[0] < STATUS_SYSEX) {
        held_receive(&leader->held, message);
        channel_state_receive(&leader->device, message.bytes[0], message.bytes[1],
                              message.bytes[2]);
    }
    wire_send(&leader->sink, leader->sent_ns, message);
}

static void send_transport(struct leader *leader, uint8_t status)
{
    if (leader->schedule.plan.sends_clock)
        send_message(leader, message_of(status, 0, 0));
}

static void send_waiting_frames(struct leader *leader)
{
    const enum frame_rate rate = leader->schedule.song->time.frame_rate;

    for (; leader->waiting_frame_count > 0; leader->waiting_frame_count--)
        send_message(leader, mtc_quarter_frame(leader->first_waiting_frame++, rate));
}

static void send_quarter_frame(struct leader *leader, int128 quarter_frame)
{
    if (leader->waiting_frame_count++ == 0)
        leader->first_waiting_frame = quarter_frame;
    if (!leader->is_in_sysex)
        send_waiting_frames(leader);
}

/* Any status but a real-time one ends a SysEx. */
static void follow_sysex(struct leader *leader, const struct event *event)
{
    if (event->type != EVENT_SYSEX_PACKET && event->type != EVENT_SYSEX) {
        leader->is_in_sysex &= !event_is_channel(event);
        return;
    }
    leader->is_in_sysex |= event->type == EVENT_SYSEX;
    for (uint32_t i = 0; i < event->data_size; i++) {
        if (midi_is_status(event->data[i]) && event->data[i] < STATUS_CLOCK)
            leader->is_in_sysex = event->data[i] == STATUS_SYSEX;
    }
}

static void send_event(struct leader *leader, const struct event *event)
{
    if (event_is_channel(event))
        held_receive(&leader->held, message_of(event->status, event->values[0], event->values[1]));
    channel_state_apply(&leader->device, event);
    wire_send_event(&leader->sink, leader->sent_ns, event);
    follow_sysex(leader, event);
    if (!leader->is_in_sysex)
        send_waiting_frames(leader);
}

static void locate(struct leader *leader)
{
    const struct play_plan *plan = &leader->schedule.plan;
    const int128 spp = position_spp(&plan->from);
    uint8_t frame[MTC_FULL_FRAME_SIZE];

    chase(&leader->device, &leader->at_from, &(struct message_sink){send_message, leader});
    leader->device = leader->at_from;
    if (plan->sends_timecode) {
        mtc_full_frame(frame, position_timecode(&leader->schedule.song->time, &plan->from));
        leader->sink.send(leader->sink.context, leader->sent_ns, frame, sizeof frame);
    }
    if (plan->sends_clock && !is_from_start(leader) && spp <= MIDI_SONG_POSITION_MAX)
        send_message(leader, message_song_position((uint16_t)spp));
    leader->state = LEADER_STARTING;
}

static void start(struct leader *leader)
{
    send_transport(leader, is_from_start(leader) ? STATUS_START : STATUS_CONTINUE);
    leader->state = LEADER_PLAYING;
}

/* A loop leaves no gaps, so that its pulse is steady. */
static void end_lap(struct leader *leader)
{
    held_release(&leader->held, &(struct message_sink){send_message, leader});
    send_transport(leader, STATUS_STOP);
    leader->is_in_sysex = false;
    leader->waiting_frame_count = 0;
    leader->state = LEADER_DONE;
    if (leader->schedule.plan.loops) {
        locate(leader);
        start(leader);
    }
}

static void play(struct leader *leader)
{
    struct schedule *schedule = &leader->schedule;
    const struct due *due = &schedule->next;

    if (due->kind == DUE_CLOCK)
        send_transport(leader, STATUS_CLOCK);
    else if (due->kind == DUE_QUARTER_FRAME)
        send_quarter_frame(leader, due->quarter_frame);
    else if (due->kind == DUE_EVENT)
        send_event(leader, &due->event);
    else if (due->kind == DUE_CLICK)
        metronome_send(&(struct message_sink){send_message, leader}, schedule->plan.click,
                       due->is_accented);
    else
        end_lap(leader);
    if (leader->state == LEADER_PLAYING)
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
        return MAX(leader->sent_ns, leader->schedule.next.at_ns);
    default:
        return INT64_MAX;
    }
}

int64_t leader_next_clock_ns(const struct leader *leader)
{
    const struct schedule *schedule = &leader->schedule;

    if (leader->state != LEADER_PLAYING || schedule->next.kind == DUE_CLOCK ||
        !schedule->is_left[DUE_CLOCK])
        return leader_deadline_ns(leader);
    return schedule_due_ns(schedule, DUE_CLOCK);
}

void leader_send_next(struct leader *leader)
{
    if (leader->state == LEADER_DONE)
        return;
    leader->sent_ns = leader_deadline_ns(leader);
    if (leader->state == LEADER_LOCATING)
        locate(leader);
    else if (leader->state == LEADER_STARTING)
        start(leader);
    else
        play(leader);
}

void leader_postpone(struct leader *leader, int64_t delay_ns, int64_t earliest_ns)
{
    leader->sent_ns = MAX(leader->sent_ns + delay_ns, earliest_ns);
    schedule_postpone(&leader->schedule, delay_ns);
}
