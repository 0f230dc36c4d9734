#!/usr/bin/env bash
# Usage: tests/completions.sh SHARE
# Asks real bash, zsh and fish to complete some lines, with the files installed under SHARE.
set -euo pipefail

share=$(realpath "$1")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
touch song.mid
export HOME=$scratch

in_bash() {
    source "$share/bash-completion/completions/midiscope"
    read -ra COMP_WORDS <<<"$1"
    COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
    _midiscope midiscope "${COMP_WORDS[COMP_CWORD]}" "${COMP_WORDS[COMP_CWORD - 1]}"
    echo "${COMPREPLY[*]}"
}

# Zsh completes only at a terminal: this types the line and a Tab, and has it printed.
in_zsh() {
    zsh -f -s "$share" "$1" <<'END'
zmodload zsh/zpty
zpty shell zsh -f -i
zpty -w shell "fpath=($1/zsh/*(/) \$fpath); autoload compinit; compinit -u -D; bindkey -e"
zpty -w shell "$2"$'\t\C-aprint got-$((1+1)) '
zpty -r shell line '*got-2 *'$'\n'
print -r -- ${line##*got-2 }
zpty -d shell
END
}

in_fish() {
    fish --no-config -c 'source $argv[1]; complete -C $argv[2]' \
        "$share/fish/vendor_completions.d/midiscope.fish" "$1"
}

status=0
while IFS='|' read -r typed wanted; do
    for shell in bash zsh fish; do
        offered=$("in_$shell" "midiscope $typed" </dev/null)
        if [[ $offered != *"$wanted"* ]]; then
            echo "FAIL $shell: '$typed' gave '$offered', not '$wanted'"
            status=1
        fi
    done
done <<'END'
eve|events
son|song.mid
events son|song.mid
events song.mid --tra|--track
events song.mid --type lyr|lyric
events song.mid --from qua|quarter=
step song.mid --by ev|event
check song.mid --ignore zero-t|zero-tempo
explain first-w|first-wins
at song.mid --player no-a|no-anchor
END
exit $status
