#!/bin/sh
# Usage: tests/corpus/scores.sh PROGRAM DIRECTORY
#
# Holds each score under DIRECTORY against the .mid that its own renderer made of it:
# - nmf/NAME.nmf has exactly the same note ticks and keys;
# - ratioscore/onsets.tsv has a row for each score: its file, its onsets in seconds, and whether the
#   .mid `differs` from them. The onsets match, and `diff` names the line of the first that differs.
set -eu
. "$(dirname "$0")/common"

note_events() {
    "$program" events "$1" --type note --csv | columns tick key velocity | sort
}

onsets() {
    "$program" notes "$1" --csv 2>/dev/null </dev/null | columns seconds key line | sort -n
}

# The lines of the notes at the first onset that the .mid misses by over 2 ms.
lines_mistimed() {
    onsets "${1%.txt}.mid" >"$scratch/theirs"
    onsets "$1" | awk '
        NR == FNR { starts[$2, ++count[$2]] = $1; next }
        { nth = ++seen[$2]; miss = ($2, nth) in starts ? starts[$2, nth] - $1 : 1 }
        (miss > 0.0020005 || miss < -0.0020005) && (first == "" || $1 == first) { first = $1; print $3 }
    ' "$scratch/theirs" -
}

check_ratioscore() {
    onsets "$1" | awk -v expected="$2" '
        BEGIN { count = split(expected, seconds, " ") }
        { miss = $1 - seconds[NR]; if (miss > 0.0001 || miss < -0.0001) wrong = 1 }
        END { exit wrong || NR != count }' || fail "$1: the onsets are not $2"

    answers 1 diff "$1" "${1%.txt}.mid" --json
    line=$(sed -n 's/.*"first_start":{[^}]*"line":\([0-9]*\).*/\1/p' "$scratch/out")
    if [ "$3" = differs ]; then
        lines_mistimed "$1" | grep -qx "$line" || fail "$1: diff names line '$line'"
    elif grep -q '"differs_in":"start"' "$scratch/out"; then
        fail "$1: diff finds a start out of time"
    fi
}

count=0
for score in "$corpus"/nmf/*.nmf; do
    count=$((count + 1))
    [ -n "$(note_events "$score")" ] &&
        [ "$(note_events "$score")" = "$(note_events "${score%.nmf}.mid")" ] ||
        fail "$score: its notes are not those of its .mid"
    answers 0 diff "$score" "${score%.nmf}.mid"
done
while IFS='	' read -r file expected verdict; do
    count=$((count + 1))
    check_ratioscore "$corpus/ratioscore/$file" "$expected" "$verdict"
done <"$corpus/ratioscore/onsets.tsv"

finish "$count scores"
