#!/usr/bin/env bash
# Drives a real Helix with languages.toml, in a terminal of tmux. Needs `hx`, `wscan` and `tmux` on PATH.
set -euo pipefail
folder=$(mktemp -d)
terminal() { tmux -u -f /dev/null -S "$folder/socket" "$@"; }
trap 'terminal kill-server; rm -rf "$folder"' EXIT

# Presses the keys until the screen shows the text. Only a failing test tries for two minutes.
expect() {
  local text=$1
  shift
  for _ in {1..60}; do
    for key in "$@"; do
      terminal send-keys "$key"
      sleep 0.1
    done
    for _ in {1..20}; do
      if terminal capture-pane -p | grep -F -- "$text" >/dev/null; then
        echo "ok $text"
        return
      fi
      sleep 0.1
    done
  done
  echo "FAILED: the screen lacks $text"
  terminal capture-pane -p
  return 1
}

mkdir "$folder/helix"
cp "$(dirname "$0")/languages.toml" "$folder/helix"
printf 'X(u) <-> A(u).\neliminate X.\nX(c).\n' >"$folder/small.soqe"
XDG_CONFIG_HOME=$folder XDG_CACHE_HOME=$folder terminal new-session -d -x 120 -y 40 -c "$folder" hx small.soqe

expect 'eliminate X.'
expect 'X(u) := A(u)' Escape Space k
expect 'Show the derivation' Escape Space a
# It is the third entry from the end.
terminal send-keys Up Up Up Enter
expect 'Opened as a buffer'
expect '## Derivation' g n
