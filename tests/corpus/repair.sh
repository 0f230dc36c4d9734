#!/bin/sh
# Usage: tests/corpus/repair.sh PROGRAM DIRECTORY
#
# For every readable MIDI file under DIRECTORY:
# - `check` ends normally;
# - `fix` gives a file that midicsv(1) reads, with no errors and the same note times, and that a
#   second `fix` leaves unchanged;
# - a damaged one whose text promises a C major scale has just those notes.
set -eu
. "$(dirname "$0")/common"

# The named columns of every note.
notes() {
    file=$1
    shift
    "$program" notes "$file" --csv 2>/dev/null | columns "$@"
}

note_times() {
    notes "$1" track channel key velocity tick seconds end_tick end_seconds
}

try_fix() {
    fixed=$scratch/fixed.mid
    "$program" fix "$1" -o "$fixed" --force >/dev/null || { fail "$1: fix failed"; return; }
    midicsv "$fixed" >/dev/null 2>"$scratch/errors" && [ ! -s "$scratch/errors" ] ||
        fail "$1: midicsv cannot read the result"
    "$program" check "$fixed" --fail-on error >/dev/null || fail "$1: errors are left"
    [ "$(note_times "$1")" = "$(note_times "$fixed")" ] || fail "$1: notes have moved"
    "$program" fix "$fixed" -o - 2>/dev/null | cmp -s - "$fixed" ||
        fail "$1: a second fix changes it"
}

scales=0
try_promise() {
    LC_ALL=C grep -q 'must hear a C-Major scale' "$1" || return 0
    "$program" check "$1" --csv |
        grep -Eq ',(error|warning|trailing-bytes|unknown-chunk),' || return 0
    scales=$((scales + 1))
    [ "$(notes "$1" key | xargs)" = "60 62 64 65 67 69 71 72" ] || fail "$1: not the promised scale"
}

files=0
find "$corpus/" -type f | grep -Ei '\.(midi?|kar|rmi|smf)$' | sort >"$scratch/files"
while IFS= read -r path; do
    "$program" info "$path" >/dev/null 2>&1 || continue
    files=$((files + 1))
    "$program" check "$path" --all 2>"$scratch/errors" | tail -n 1 | grep -q ': ' &&
        [ ! -s "$scratch/errors" ] || fail "$path: check: $(head -n 5 "$scratch/errors")"
    try_fix "$path"
    try_promise "$path"
done <"$scratch/files"
[ "$files" -gt 0 ] || fail "no file could be read"

finish "$files files, $scales promised scales"
