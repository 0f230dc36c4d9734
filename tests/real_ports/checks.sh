# What the checks on real ports share. They assert counts and bytes, and times only where the fault
# would be many times what a busy machine can add.

failures=0

check() {
    if "${@:2}"; then echo "ok    $1"; else echo "FAIL  $1" && failures=1; fi
}

# expect NAME WANTED GOT
expect() {
    check "$1: $3" [ "$2" = "$3" ]
}

# expect_between NAME LEAST MOST GOT
expect_between() {
    check "$1: $4" awk "BEGIN { exit !($4 + 0 >= $2 && $4 + 0 <= $3) }"
}

await() {
    local until=$((SECONDS + 30))

    while [ $SECONDS -lt $until ]; do "$@" >/dev/null 2>&1 && return; sleep 0.1; done
    false
}

has_port() { midiscope ports 2>&1 | grep -q "$1"; }
has_lines() { [ "$(grep -c "$2" "$1")" -ge "$3" ]; }
count_records() { midiscope midicsv "$1" | grep -c "$2"; }

interrupt() {
    kill -INT "$1"
    wait "$1"
}

# song NAME END: a tick is a millisecond, and the records on standard input lack their track.
song() {
    { echo '0, 0, Header, 0, 1, 500'; sed 's/^/1, /'; echo "1, $2, End_track"; echo '0, 0, End_of_file'; } >"$1"
}

# notes COUNT TICKS_APART END, on as many channels as it takes
notes() {
    awk "BEGIN { for (i = 0; i < $1; i++) print i * $2 \", Note_on_c, \" int(i / 128) \", \" i % 128 \", 80\"
                 for (i = 0; i < $1; i++) print $3 \", Note_off_c, \" int(i / 128) \", \" i % 128 \", 0\" }"
}

# sysex TICK BYTES
sysex() {
    awk "BEGIN { printf \"$1, System_exclusive, %d\", $2 - 1
                 for (i = 2; i < $2; i++) printf \", %d\", i % 127 + 1; print \", 247\" }"
}

# The longest time from one Note On of a recording to the next, in milliseconds.
longest_step_ms() {
    midiscope midicsv "$1" |
        awk -F', ' '/Note_on_c/ { if (n++ && $2 - t > most) most = $2 - t; t = $2 } END { print most / 48 }'
}
