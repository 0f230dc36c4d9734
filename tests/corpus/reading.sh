#!/bin/sh
# Usage: tests/corpus/reading.sh PROGRAM DIRECTORY
#
# Tries the program, best a sanitized build, on every MIDI file under DIRECTORY:
# - no command crashes on any file;
# - `midicsv` equals midicsv(1) on each undamaged file that midicsv reads;
# - each row of DIRECTORY/expected.tsv, if there is one, matches. After a header, its columns are
#   file, events, notes, ticks, seconds, end_bar and end_beat.
set -eu
. "$(dirname "$0")/common"

# Status 2 is a refusal. A sanitizer ends the program with 1, and a signal with more.
survives() {
    status=0
    "$program" "$@" >/dev/null 2>"$scratch/errors" </dev/null || status=$?
    [ "$status" = 0 ] || [ "$status" = 2 ] || fail "$*: status $status: $(head -n 5 "$scratch/errors")"
}

try_every_command() {
    survives info "$1"
    survives events "$1" --json
    survives notes "$1" --csv
    survives tempo "$1" --raw
    survives at "$1" end bar=2 time=1
    survives step "$1" --by beat --from bar=2 --count 1000
    survives midicsv "$1"
}

# Damage shows on standard error. midicsv reads two kinds of it as we do.
compared=0
compare_with_midicsv() {
    "$program" midicsv "$1" >"$scratch/ours" 2>"$scratch/errors" </dev/null || return 0
    ! grep -Eqv '\[(format-0-tracks|running-status-after-meta)\]$' "$scratch/errors" || return 0
    midicsv "$1" >"$scratch/theirs" 2>/dev/null </dev/null || return 0
    compared=$((compared + 1))
    cmp -s "$scratch/ours" "$scratch/theirs" || fail "$1: differs from midicsv"
}

rows=0
compare_with_expected() {
    tail -n +2 "$corpus/expected.tsv" >"$scratch/expected"
    while IFS='	' read -r file events notes ticks seconds bar beat; do
        rows=$((rows + 1))
        expected="$events $notes $ticks $seconds $bar $beat"
        actual=$("$program" info "$corpus/$file" --csv 2>/dev/null | columns events notes ticks seconds)
        actual="$actual $("$program" at "$corpus/$file" end --csv 2>/dev/null | columns bar beat)"
        [ "$actual" = "$expected" ] || fail "$file: expected $expected but got $actual"
    done <"$scratch/expected"
}

files=0
find "$corpus/" -type f | grep -Ei '\.(midi?|kar|rmi|smf)$' | sort >"$scratch/files"
while IFS= read -r path; do
    files=$((files + 1))
    try_every_command "$path"
    compare_with_midicsv "$path"
done <"$scratch/files"
[ "$compared" -gt 0 ] || fail "no file could be compared with midicsv"
[ ! -f "$corpus/expected.tsv" ] || compare_with_expected

finish "$files files, $compared compared with midicsv, $rows expected rows"
