#!/bin/sh
# Usage: tests/fuzz/run.sh BUILD TARGET [LIBFUZZER OPTION]...
# Runs one fuzzer from a fixed seed, starting from the fixtures. What it learns, its log and any
# input that fails are kept under BUILD.
set -eu

build=$1
target=$2
shift 2
corpus=$build/corpus/$target
log=$build/$target.log
mkdir -p "$corpus"

case $target in
smf | repair) find fixtures -name '*.mid' -size -8k -exec cp {} "$corpus" \; ;;
nmf) find fixtures -name '*.nmf' -exec cp {} "$corpus" \; ;;
ratioscore) grep -rlZ '^\*\*' fixtures --include='*.txt' | xargs -0 -I {} cp {} "$corpus" ;;
packing)
    for song in fixtures/worked-example.mid fixtures/every-event.mid; do
        name=$corpus/$(basename "$song")
        for tool in 'gzip -nc' base64 xxd 'xxd -i' 'xxd -p' 'hexdump -C' hexdump 'od -tx1' midicsv; do
            $tool "$song" >"$name.$tool"
        done
    done
    cp fixtures/findings/bad-packing*.txt fixtures/findings/second-song*.txt "$corpus"
    sed 's/#.*//' fixtures/findings/midi-2-only.txt | xxd -r -p >"$corpus/clip"
    ;;
clip) sed 's/#.*//;1d' fixtures/findings/midi-2-only.txt | xxd -r -p >"$corpus/bend" ;;
time_list)
    printf 'seconds,key,end\n0,60,0.5\n0.5,62,1.1\n' >"$corpus/table"
    printf '{"length":1,"notes":[{"time_ms":0,"note":"C4"}]}' >"$corpus/json"
    ;;
esac
words=tests/fuzz/$target.words
[ "$target" != repair ] || words=tests/fuzz/smf.words
[ ! -f "$words" ] || set -- -dict="$words" "$@"

if "$build/fuzzers/$target" -seed=1 -timeout=20 -max_len=4096 -artifact_prefix="$build/$target-" \
    "$@" "$corpus" >"$log" 2>&1; then
    echo "fuzz $target: $(tail -n 1 "$log")"
else
    tail -n 60 "$log"
    exit 1
fi
