#!/bin/sh
# Usage: tests/corpus/chance.sh PROGRAM DIRECTORY [DRAWS]
#
# For every MIDI file under DIRECTORY that lasts 5 s or more, DRAWS times (by default once):
# - `why` is given a length in whole seconds, drawn between half and twice the right one. It may be
#   sure of a fault for 3% of them;
# - it is given the length that a faulty player gives, and that player's time for the middle bar, both to a
#   tenth of a second. It may never be sure of another fault.
set -eu
. "$(dirname "$0")/common"

draws=${3:-1}

# The player in the row that is sure, if it makes a mistake.
blamed() {
    columns player sure <"$scratch/out" |
        awk '$2 == "true" && $1 !~ /^(correct|ends-at-last-.*|adds-tail)$/ { print $1 }'
}

# How many rows fit without a fitted number.
plain_fit_count() {
    columns player also fits <"$scratch/out" | grep ' true$' | grep -Evc 'adds-tail|relative-sleep' || true
}

# Each line has a random length, the middle bar, and a random player that is 1 s or more off at the
# end, with its length. The generator is Park and Miller's, so that every awk draws the same.
draw() {
    columns player seconds drift bars <"$scratch/out" | awk -v state="$1" -v draws="$draws" '
        function random() { state = state * 16807 % 2147483647; return state / 2147483647 }
        NR == 1 { right = $2; middle = int($4 / 2) + 1 }
        $3 * $3 >= 1 && $1 !~ /^(ends-at-last-.*|adds-tail|relative-sleep)$/ {
            faulty[count++] = sprintf("%s %.1f", $1, $2)
        }
        END {
            for (i = 0; i < 3; i++) random()
            for (i = 0; i < draws && right >= 5 && right < 86400 && count > 0; i++)
                print int(right * (0.5 + 1.5 * random()) + 0.5), middle, faulty[int(random() * count)]
        }'
}

files=0 lengths=0 answered=0 accused=0 alone=0 named=0
find "$corpus" -type f -iname '*.mid' | sort >"$scratch/files"
while IFS= read -r file; do
    "$program" why "$file" --csv >"$scratch/out" 2>/dev/null </dev/null || continue
    files=$((files + 1))
    draw "$files" >"$scratch/draws"
    while read -r length bar player own_length; do
        lengths=$((lengths + 1))
        answers 1 why "$file" --saw "end@$length" --csv
        answered=$((answered + 1 - status))
        [ -z "$(blamed)" ] || accused=$((accused + 1))

        answers 0 at "$file" "bar=$bar" --player "$player" --csv
        time=$(columns player_seconds <"$scratch/out" | awk '{ printf "%.1f", $1 < 0 ? 0 : $1 }')
        answers 1 why "$file" --saw "bar=$bar@$time" --saw "end@$own_length" --csv
        if [ "$(blamed)" = "$player" ]; then
            named=$((named + 1))
        elif [ -n "$(blamed)" ]; then
            fail "$file: $(blamed) is sure, from the times of $player"
        elif [ "$(plain_fit_count)" = 1 ]; then
            alone=$((alone + 1))
            echo "$file: only $player fits bar=$bar@$time and end@$own_length, but it is not sure"
        fi
    done <"$scratch/draws"
done <"$scratch/files"

[ "$lengths" -gt 0 ] && [ $((100 * accused)) -le $((3 * lengths)) ] || fail "too many random lengths are sure of a fault"
finish "of $lengths random lengths $accused sure of a fault and $answered with status 0;" \
    "of as many faults $named sure, and $alone not sure though no other player fits"
