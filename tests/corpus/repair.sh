#!/bin/sh
# Usage: tests/corpus/repair.sh PROGRAM DIRECTORY
#
# For every readable MIDI file under DIRECTORY:
# - `check` ends normally;
# - `fix` gives a file that midicsv(1) reads, with no errors and the same note times, and that a
#   second `fix` leaves unchanged;
# - with each option that moves ticks or tracks, every note is heard as it was;
# - where `check` offers --regrid, that moves no note by over 2 ms;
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
    notes "$1" track channel key velocity tick seconds heard_end_tick heard_end_seconds
}

# Three ticks of 1/96 of a quarter, at the song's slowest tempo.
three_ticks() {
    "$program" tempo "$1" --csv | columns tempo | sort -n | tail -n 1 |
        awk '{ printf "%.6f", 3 * $1 / 96e6 }'
}

try_options() {
    reshaped=$scratch/reshaped.mid
    within=$(three_ticks "$2")
    for options in "--division 96 --trim" "--bake-tempo --division 96" "--format 0" "--format 1"; do
        # shellcheck disable=SC2086
        answers 0 fix "$2" -o "$reshaped" --force --sequence 1 $options
        if grep -q 'as heard' "$scratch/out"; then
            grep -q 'from port' "$scratch/out" || fail "$1: $options changes the sound"
        elif ! "$program" diff "$2" "$reshaped" --heard --within "$within" >/dev/null; then
            fail "$1: $options changes the sound, and does not say so"
        fi
    done
}

try_regrid() {
    "$program" check "$2" --csv | grep -q ' --regrid' || return 0
    answers 0 fix "$2" -o "$scratch/regridded.mid" --force --sequence 1 --regrid
    "$program" diff "$2" "$scratch/regridded.mid" --heard --within 0.002 >/dev/null ||
        fail "$1: --regrid moves notes"
}

try_fix() {
    fixed=$scratch/fixed.mid
    "$program" fix "$1" -o "$fixed" --force >"$scratch/changes" || { fail "$1: fix failed"; return; }
    midicsv "$fixed" >/dev/null 2>"$scratch/errors" && [ ! -s "$scratch/errors" ] ||
        fail "$1: midicsv cannot read the result"
    "$program" check "$fixed" --fail-on error >/dev/null || fail "$1: errors are left"
    grep -Eq 'stuck-note|negative-delta|put back' "$scratch/changes" ||
        [ "$(note_times "$1")" = "$(note_times "$fixed")" ] || fail "$1: notes have moved"
    "$program" fix "$fixed" -o - 2>/dev/null | cmp -s - "$fixed" ||
        fail "$1: a second fix changes it"
    try_options "$1" "$fixed"
    try_regrid "$1" "$fixed"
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
