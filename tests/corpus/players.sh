#!/bin/sh
# Usage: tests/corpus/players.sh PROGRAM DIRECTORY
#
# For every MIDI file under DIRECTORY that the program reads:
# - `why` gives `correct` the length that `info` gives, and names a player from that player's length;
# - `diff` finds the file the same as itself, and survives comparing it with the file before.
set -eu
. "$(dirname "$0")/common"

field_of_player() {
    awk -F, -v player="$1" -v name="$2" '
        NR == 1 { for (i = 1; i <= NF; i++) if ($i == name) column = i }
        $1 == player { print $column }' "$scratch/out"
}

check_why() {
    answers 0 why "$1" --csv
    right=$(field_of_player correct seconds)
    seen=$(field_of_player tempo-late seconds)
    grep -q "\"seconds\":$right[,0.]" "$scratch/info" || fail "$1: correct lasts $right"
    answers 0 why "$1" --saw "end@$seen" --within 0.000001 --csv
    [ "$(field_of_player tempo-late fits)" = true ] || fail "$1: tempo-late does not fit its own length"
    answers 0 why "$1" --saw "end@$seen" --within 0.000001
    answers 1 why "$1" --saw bar=2@1.2345 --saw tick=999@bar=2
}

count=0
previous=
find "$corpus" -type f -iname '*.mid' | sort >"$scratch/files"
while IFS= read -r file; do
    "$program" info "$file" --json >"$scratch/info" 2>/dev/null </dev/null || continue
    count=$((count + 1))
    check_why "$file"
    answers 0 diff "$file" "$file"
    answers 1 diff "${previous:-$file}" "$file"
    previous=$file
done <"$scratch/files"

[ "$count" -gt 0 ] || fail "no file could be read"
finish "$count files"
