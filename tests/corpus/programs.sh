#!/bin/sh
# Usage: tests/corpus/programs.sh PROGRAM DIRECTORY
#
# Against what real programs reported, in DIRECTORY/../cases/programs:
# - from a length, `why` leads with `correct` or an ending for 99% of the correct programs, and has
#   the true cause among the first five that fit for 95% of the faulty ones;
# - from no length is `why` sure of a fault that the program does not have;
# - from each list of note times, `diff` names the true cause.
set -eu
. "$(dirname "$0")/common"

cases=$corpus/../cases/programs
[ -f "$cases/lengths.tsv" ] || { echo "$0: there is no $cases/lengths.tsv" >&2 && exit 2; }

# The accounts that fit, best first, with a pair as "first+second".
fitting() {
    columns player also fits <"$scratch/out" | awk '$NF == "true" { print NF == 3 ? $1 "+" $2 : $1 }'
}

# The mistakes in the row that is sure.
blamed() {
    columns player also sure <"$scratch/out" | grep ' true$' | tr ' ' '\n' |
        grep -Evx 'correct|ends-at-last-(note|event)|adds-tail|true|' || true
}

correct=0 cleared=0 faulty=0 found=0 sure=0
tail -n +2 "$cases/lengths.tsv" >"$scratch/rows"
while IFS=$(printf '\t') read -r name file length fault _; do
    answers 1 why "$cases/$file" --saw "end@$length" --csv
    for mistake in $(blamed); do
        sure=$((sure + 1))
        echo "+$fault+" | grep -Fq "+$mistake+" || fail "$name has $fault on $file, but $mistake is sure"
    done
    if [ "$fault" = correct ]; then
        correct=$((correct + 1))
        if fitting | head -n 1 | grep -Eqx 'correct|ends-at-last-(note|event)|adds-tail'; then
            cleared=$((cleared + 1))
        else
            echo "$name is correct on $file, but $(fitting | head -n 1) leads"
        fi
    else
        faulty=$((faulty + 1))
        if fitting | head -n 5 | sed 's/.*/+&+/' | grep -Fq "+$fault+"; then
            found=$((found + 1))
        else
            echo "$name has $fault on $file, which is not among the first five"
        fi
    fi
done <"$scratch/rows"
[ "$correct" -gt 0 ] && [ $((100 * cleared)) -ge $((99 * correct)) ] || fail "too few correct programs are cleared"
[ "$faulty" -gt 0 ] && [ $((100 * found)) -ge $((95 * faulty)) ] || fail "too few faults are found"

cause_of() {
    case $1 in
    changes.mido) echo correct ;;
    changes.midiconvert) echo first-tempo ;;
    chord.midi-player-js) echo one-event-a-poll ;;
    late-first-tempo.portsmf) echo default-100 ;;
    late-first-tempo.tonejs-2) echo backdates-first-tempo ;;
    later-track.tonejs-1) echo first-track-tempo ;;
    odd-tempo.midi-player-js-2.0.17) echo rounds-bpm ;;
    ramp.fluidsynth) echo restarts-at-tempo ;;
    smpte25.mido) echo smpte-as-division ;;
    smpte2997.jzz) echo smpte-29 ;;
    track-order.spessasynth) echo unsorted-tempos ;;
    *) echo "a cause that this script lacks" ;;
    esac
}

# Some songs cannot tell two players apart, but none leaves three.
lists=0
for list in "$cases"/onsets/*.csv; do
    name=$(basename "$list" .csv)
    lists=$((lists + 1))
    answers 1 diff "$cases/${name%%.*}.mid" "$list" --csv
    named=$(columns explained_by <"$scratch/out")
    echo " $named " | grep -Fq " $(cause_of "$name") " && [ "$(echo "$named" | wc -w)" -le 2 ] ||
        fail "$name has $(cause_of "$name"), but diff names '$named'"
done

finish "$cleared of $correct correct lengths cleared, $found of $faulty faults found, $sure sure, $lists lists"
