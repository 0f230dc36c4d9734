# Checks for in-alsa-vm.

has_listeners() { [ "$(aconnect -l | grep 'Connected From: .*14:0' | wc -l)" -ge "$1" ]; }
has_bytes() { [ "$(wc -c <"$1")" -ge "$2" ]; }
ends_sysex() { [ "$(tail -c 1 "$1" | xxd -p)" = f7 ]; }
through_is_idle() { ! has_listeners 1; }

listen() {
    await through_is_idle
    midiscope "$@" --in alsa:14:0 >listener.out 2>listener.err &
    listener=$!
    await has_listeners 1
}

start_dump() {
    aseqdump "$@" >dump.txt &
    dumper=$!
    await has_port aseqdump
}

{ echo '0, Program_c, 0, 5'; sysex 0 1000; notes 1 0 2000; } | song song.csv 2000
notes 12 100 1200 | song steps.csv 1200
midiscope fix song.csv -o song.mid >/dev/null

check 'ports lists the sequencer' has_port 'alsa:14:0'
check 'ports lists raw devices' has_port /dev/snd/midiC0D0

{ echo '0, System_exclusive, 2, 125, 1'; echo '100, System_exclusive_packet, 2, 2, 247'; } |
    song packets.csv 200
midiscope play song.csv --mtc --speed 100 --out wanted.bin
cat /dev/snd/midiC0D0 >heard.bin &
reader=$!
await grep -q 'Rx bytes' /proc/asound/card0/midi0
midiscope play song.csv --mtc --speed 4 --out alsa:16:0
check 'play sends the bytes that it writes to a file' await cmp wanted.bin heard.bin
kill $reader

listen record -o heard.mid
aplaymidi -d 0 -p 14:0 song.mid
midiscope play packets.csv --mtc --out alsa:14:0
interrupt $listener
expect 'record hears aplaymidi' 3 "$(count_records heard.mid 'Note_o\|System_exclusive, 999')"
expect 'time code does not cut a SysEx in packets' 1 "$(count_records heard.mid '4, 125, 1, 2, 247')"

listen record -o followed.mid
{ printf '\xFA'; printf '\xF8%.0s' $(seq 60); printf '\xFC'; } >clocks.bin
midiscope follow steps.csv --in clocks.bin --step --out alsa:14:0 >/dev/null
interrupt $listener
expect 'a follower sends at once' 24 "$(count_records followed.mid Note_o)"

# A listener that has stopped reading.
notes 1 0 6000 | song long.csv 6000
listen follow
start_dump -p 14:0
await has_listeners 2
kill -STOP $dumper
midiscope play long.csv --speed 3 --out alsa:14:0 2>play.err
expect 'a listener that lost messages gives a status' 2 $?
interrupt $listener
check 'and is named' grep -q 'a listener did not read in time' play.err
check 'the other listener gets each clock once' grep -q '^clocks *289 received' listener.out
check 'and Stop' grep -q '^stop' listener.out
kill $dumper
kill -CONT $dumper

# Bursts in, while we are not reading.
notes 300 0 0 | song burst.csv 0
midiscope fix burst.csv -o burst.mid >/dev/null
listen record -o burst-heard.mid
kill -STOP $listener
aplaymidi -d 0 -p 14:0 burst.mid
kill -INT $listener
kill -CONT $listener
wait $listener
expect 'a burst is recorded whole' 600 "$(count_records burst-heard.mid Note_o)"

{ echo '0, Note_on_c, 0, 60, 80'; sysex 600 120000; echo '601, Note_on_c, 1, 60, 80'; } | song flood.csv 601
listen record -o flood-heard.mid
midiscope play flood.csv --no-clock --speed 0.3 --out alsa:14:0 2>/dev/null &
player=$!
await has_port 'midiscope:out'
sleep 0.6
kill -STOP $listener
await grep -q 'Alloc failures *: [1-9]' /proc/asound/seq/clients
kill -CONT $listener
wait $player
interrupt $listener
expect 'an overrun inside a SysEx adds nothing to two notes and their releases' 4 "$(count_records flood-heard.mid Note_o)"
check 'and is told' grep -q 'fell behind' listener.err

# Our own stalls. Each is as long as several steps of the song.
midiscope fix steps.csv -o steps.mid >/dev/null
listen record -o stalled.mid
kill -STOP $listener
aplaymidi -d 0 -p 14:0 steps.mid
kill -CONT $listener
interrupt $listener
expect_between 'input keeps its times while we are stopped' 60 200 "$(longest_step_ms stalled.mid)"

start_dump
midiscope play steps.csv --no-clock --out alsa:aseqdump &
player=$!
until [[ $(<dump.txt) == *'Note on'* ]]; do :; done
kill -STOP $player
check 'output that is due goes while we are stopped' await has_lines dump.txt 'Note on' 2
kill -CONT $player
wait $player
kill $dumper

# Bursts out.
notes 300 0 500 | song chord.csv 500
start_dump
midiscope play chord.csv --no-clock --out alsa:aseqdump 2>/dev/null
expect 'a large chord is played' 0 $?
await has_lines dump.txt 'Note off' 300
expect 'and all of it arrives' 600 "$(grep -c 'Note o' dump.txt)"

midiscope follow --in alsa:aseqdump 2>wrong-way.err
check 'an output is not taken for an input' grep -q 'one for --out' wrong-way.err

midiscope play song.csv --speed 0.01 --out alsa:aseqdump &
player=$!
await has_lines dump.txt 'Note on' 301
interrupt $player
check 'Ctrl-C releases the note' await has_lines dump.txt 'Note off' 301

# With a clock every 2 ms, a hundred are queued at any time.
await has_lines dump.txt Stop 1
clocks=$(grep -c Clock dump.txt)
midiscope play song.csv --clock-rate 500 --to clock=2000 --out alsa:aseqdump 2>/dev/null &
player=$!
await has_lines dump.txt Clock $((clocks + 10))
kill -TSTP $player
check 'Ctrl-Z sends Stop' await has_lines dump.txt Stop 2
await grep -q 'State:.T' /proc/$player/status
kill -CONT $player
wait $player
await has_lines dump.txt Stop 3
expect 'and the clocks that it took back come once' 2000 $(($(grep -c Clock dump.txt) - clocks))
notes_on=$(grep -c 'Note on' dump.txt)

midiscope play song.csv --loop --out alsa:aseqdump 2>/dev/null &
player=$!
await has_lines dump.txt 'Note on' $((notes_on + 1))
kill $dumper
wait $player
expect 'an output that goes away gives a status' 2 $?

# Hardware.
sysex 0 16000 | song bulk.csv 0
midiscope play bulk.csv --no-clock --out bulk.bin
cat /dev/snd/midiC1D0 >cable.bin &
reader=$!
await grep -q 'Avail' /proc/asound/card1/midi0
began=$SECONDS
midiscope play bulk.csv --no-clock --out alsa:20:0
expect_between "hardware is held to a cable's speed, in seconds" 4 300 $((SECONDS - began))
check 'a long SysEx crosses a serial cable whole' await cmp bulk.bin cable.bin

midiscope play bulk.csv --no-clock --out alsa:20:0 &
player=$!
await has_bytes cable.bin 17000
interrupt $player
check 'Ctrl-C ends the SysEx under way' await ends_sysex cable.bin
expect_between 'and does not wait for the rest' 17000 31000 "$(wc -c <cable.bin)"
kill $reader

notes 1 0 600000 | song idle.csv 600000
timeout 20 midiscope play idle.csv --no-clock --out /dev/snd/midiC0D1 2>idle.err &
player=$!
await grep -q 'Tx bytes *: 3' /proc/asound/card0/midi1
echo snd_virmidi.0 >/sys/bus/platform/drivers/snd_virmidi/unbind
wait $player
expect 'an idle raw output notices that its device has gone' 2 $?

exit $failures
