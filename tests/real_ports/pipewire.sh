# Checks for in-pipewire.

set_clock() { pw-metadata -n settings 0 "clock.force-$1" "$2" >/dev/null; }
has_no_port() { ! has_port "$1"; }

listen() {
    await has_no_port 'midiscope:in'
    midiscope "$@" --in jack: >listener.out 2>listener.err &
    listener=$!
    await has_port 'midiscope:in'
}

play() {
    midiscope play "$@" --out jack:midiscope:in 2>play.err &
    player=$!
}

finish() {
    wait $player
    interrupt $listener
}

# A busy machine can make PipeWire skip a cycle, which loses or moves messages. midiscope must say so,
# and the take is then made again. The first argument is the number of gaps to expect.
undisturbed() {
    for _ in 1 2 3 4 5; do
        "${@:2}"
        [ "$(grep -o '[0-9]* gap' listener.err | awk '{ n = $1 } END { print n + 0 }')" -gt "$1" ] || return
    done
}

await set_clock quantum 2048
await sh -c 'pw-cli ls Client | grep -q WirePlumber'

take_chord() {
    listen record -o chord.mid --force
    play chord.csv
    finish
}
{ notes 1400 0 300; sysex 400 20000; } | song chord.csv 500
undisturbed 0 take_chord
expect 'a chord too large for one cycle arrives' 2800 "$(count_records chord.mid Note_o)"
expect 'a long SysEx arrives' 1 "$(count_records chord.mid 'System_exclusive, 19999')"

take_with_change() {
    local began
    set_clock rate 48000
    set_clock quantum 2048
    listen record -o steps.mid --force
    began=$(date +%s%N)
    play steps.csv
    await sh -c 'pw-link -l | grep -q midiscope'
    sleep 0.8
    set_clock "$1" "$2"
    finish
    elapsed_ms=$((($(date +%s%N) - began) / 1000000))
}

span_ms() {
    midiscope midicsv steps.mid |
        awk -F', ' '/Note_on_c/ { if (!n++) first = $2; last = $2 } END { print (last - first) / 48 }'
}

summary() { awk "/^$1  / { print \$$2 }" listener.out | tail -n 1; }
notes 30 100 3000 | song steps.csv 3000

undisturbed 1 take_with_change rate 96000
expect_between 'times hold across a change of sample rate' 2899.9 2900.1 "$(span_ms)"
check "the song is not hurried: $elapsed_ms ms" [ $elapsed_ms -ge 3000 ]
check 'the cycle that PipeWire drops is told' grep -q 'changed its settings' play.err

undisturbed 1 take_with_change quantum 512
expect_between 'times hold across a change of buffer size' 2899.9 2900.1 "$(span_ms)"

set_clock quantum 2048
listen follow
play steps.csv
await has_lines listener.out '^clock' 20
kill -STOP $listener
sleep 0.5
kill -CONT $listener
finish
expect "our own stall is not the leader's lost clocks" 0 "$(summary clocks 4)"
expect 'nor doubled ones' 0 "$(summary clocks 6)"
check 'and is told' grep -q 'fell behind' listener.err

take_with_suspension() {
    listen follow
    play steps.csv
    await has_lines listener.out '^clock' 20
    kill -TSTP $player
    await grep -q 'State:.T' /proc/$player/status
    sleep 1.5
    kill -CONT $player
    finish
}
undisturbed 0 take_with_suspension
expect 'Ctrl-Z loses no clock' 145 "$(summary clocks 2)"
expect_between 'and no burst follows it, of late messages' 0 20 \
    "$(awk '/left late/ { n = $4 } END { print n + 0 }' play.err)"

exit $failures
