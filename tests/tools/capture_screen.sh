#!/bin/sh
# Usage: capture_screen.sh PROGRAM
# Prints the screen that the README shows, with its colours, as a private tmux has drawn it.
set -eu

folder=$(mktemp -d)
terminal() { env -u TMUX tmux -u -f /dev/null -S "$folder/socket" "$@"; }
trap 'terminal kill-server; rm -rf "$folder"' EXIT

await() {
    for _ in $(seq 400); do
        terminal capture-pane -p | grep -qF "$1" && return
        sleep 0.05
    done
    echo "capture_screen.sh: the screen never showed '$1'" >&2
    exit 1
}

terminal new-session -d -x 80 -y 24 env -u NO_COLOR -u LINES -u COLUMNS TERM=screen-256color \
    LC_ALL=C.UTF-8 MIDISCOPE_AUDIO=none "$1" fixtures/waltz.mid --from bar=2
await PAUSED
terminal send-keys t 3v
await '[Roll]'
terminal capture-pane -e -p -N
