#!/bin/sh
# Usage: tests/corpus/players.sh PROGRAM DIRECTORY
#
# For every MIDI file under DIRECTORY that the program reads:
# - `why` gives `correct` the length that `info` gives, and names a player from that player's length;
# - `diff` finds the file the same as itself, and survives comparing it with the file before.
set -eu

if [ ! -d "${2:-}" ]; then
    echo "usage: $0 PROGRAM DIRECTORY" >&2
    exit 2
fi
program=$1
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
trap 'exit 2' HUP INT TERM

failures=0
fail() {
    echo "FAIL $*"
    failures=$((failures + 1))
}

# A sanitizer ends the program with 1, as a difference does, so its report is looked for too.
answers() {
    most=$1
    shift
    status=0
    "$program" "$@" >"$scratch/out" 2>"$scratch/errors" </dev/null || status=$?
    if [ "$status" -gt "$most" ] || grep -Eq 'Sanitizer|runtime error' "$scratch/errors"; then
        fail "$*: status $status: $(head -n 5 "$scratch/errors")"
    fi
}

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
find "$2" -type f -iname '*.mid' | sort >"$scratch/files"
while IFS= read -r file; do
    "$program" info "$file" --json >"$scratch/info" 2>/dev/null </dev/null || continue
    count=$((count + 1))
    check_why "$file"
    answers 0 diff "$file" "$file"
    answers 1 diff "${previous:-$file}" "$file"
    previous=$file
done <"$scratch/files"

echo "players: $count files, $failures failures"
[ "$count" -gt 0 ] && [ "$failures" = 0 ]
