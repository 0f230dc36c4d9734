#include "cli/commands/follow/follow_summary.h"

#include <inttypes.h>
#include <math.h>

#include "base/number.h"

static struct text *begin_line(struct output *output, const char *label)
{
    output_styled(output, STYLE_STRONG, label);
    text_add_repeated(&output->text, ' ', strlen("timecode  ") - strlen(label));
    return &output->text;
}

static void write_clocks(struct output *output, const struct clock_meter *meter)
{
    text_format(begin_line(output, "clocks"),
                "%" PRIu64 " received, %" PRIu64 " lost, %" PRIu64 " doubled\n", meter->clock_count,
                meter->fault_counts[FAULT_LOST_CLOCK], meter->fault_counts[FAULT_DOUBLED_CLOCK]);
    text_format(begin_line(output, "position"), "clock %" PRIu64 ", SPP %" PRIu64 "\n",
                meter->position, meter->position / CLOCKS_PER_SONG_POSITION);
}

static void write_tempo(struct output *output, const struct clock_meter *meter)
{
    struct text *out = begin_line(output, "tempo");

    if (meter->log.reading.timed.sum_ns == 0) {
        text_add(out, "unknown\n");
        return;
    }
    number_add_fixed(out,
                     clock_period_qpm((double)meter->log.reading.timed.sum_ns /
                                      (double)meter->log.reading.timed.count),
                     3);
    text_add(out, " qpm on average, ");
    number_add_fixed(out, clock_period_qpm(meter->known_period_ns), 3);
    text_add(out, " at the end\n");
}

static void write_jitter(struct output *output, const struct clock_meter *meter)
{
    if (meter->log.reading.loop.jitter.count == 0)
        return;
    number_add_fixed(begin_line(output, "jitter"), clock_meter_jitter_ms(meter), 3);
    text_add(&output->text, " ms RMS, ");
    number_add_fixed(&output->text, clock_meter_worst_jitter_ms(meter), 3);
    text_add(&output->text, " ms at worst\n");
}

static void write_timer(struct output *output, const struct clock_timer *timer)
{
    if (timer->step_ns == 0)
        return;
    text_add(begin_line(output, "timer"), "clocks come only on steps of ");
    number_add_fixed(&output->text,
                     ratio_of(llround(timer->step_ns), NANOSECONDS_PER_SECOND / 1000), 3);
    text_add(&output->text, " ms\n");
}

static void write_doubt(struct output *output, const struct clock_meter *meter)
{
    static const char *const doubts[] = {
        [RIVAL_HIDDEN_FAULTS] = "so coarse a timer can hide lost and doubled clocks",
        [RIVAL_BUFFERS] = "twice the tempo, sent two clocks to a buffer, would look the same",
        [RIVAL_ECHOES] = "half the tempo, with every clock doubled, could look the same"};
    const enum clock_rival rival = clock_log_rival(&meter->log, meter->known_period_ns);

    if (rival != RIVAL_NONE && !meter->is_stepped)
        text_format(begin_line(output, "doubt"), "%s\n", doubts[rival]);
}

static void write_drift(struct output *output, const struct follower *follower)
{
    if (!follower->has_drift)
        return;
    number_add_fixed(begin_line(output, "drift"), ratio_absolute(follower->drift_seconds),
                     TIME_DECIMALS);
    text_format(&output->text, " s %s the file\n",
                follower->drift_seconds.numerator < 0 ? "ahead of" : "behind");
}

static void write_timecode(struct output *output, const struct mtc_reader *reader)
{
    if (!reader->has_time)
        return;
    timecode_add(begin_line(output, "timecode"), reader->time);
    text_format(&output->text, " at %s fps\n", frame_rate_name(reader->time.rate));
}

static void write_faults(struct output *output, const struct clock_meter *meter,
                         uint64_t stray_bytes)
{
    const char *label = "faults";

    for (enum wire_fault fault = 0; fault < FAULT_COUNT; fault++) {
        if (meter->fault_counts[fault] == 0)
            continue;
        text_format(begin_line(output, label), "%" PRIu64 " %s\n", meter->fault_counts[fault],
                    wire_faults[fault].code);
        label = "";
    }
    if (stray_bytes > 0)
        text_format(begin_line(output, label), "%" PRIu64 " byte%s outside any whole message\n",
                    stray_bytes, PLURAL(stray_bytes));
    else if (label[0] != '\0')
        text_add(begin_line(output, label), "none\n");
}

static void write_gaps(struct output *output, uint64_t count)
{
    if (count > 0)
        text_format(begin_line(output, "gaps"),
                    "%" PRIu64 " in which this computer missed input; not the leader's fault\n",
                    count);
}

void write_follow_summary(struct output *output, const struct follower *follower,
                          const struct port *in)
{
    write_clocks(output, &follower->meter);
    write_tempo(output, &follower->meter);
    write_jitter(output, &follower->meter);
    write_timer(output, &follower->meter.log.timer);
    if (follower->meter.log.reading.timed.sum_ns > 0)
        write_drift(output, follower);
    write_timecode(output, &follower->meter.timecode);
    write_gaps(output, in->gap_count);
    write_faults(output, &follower->meter, in->parser.stray_bytes);
    write_doubt(output, &follower->meter);
}
