#!/usr/bin/env bash
# install_test.sh BUILD: installs outside the checkout, runs the program there, and builds an outside project on it.
set -euo pipefail
examples=$(realpath "$(dirname "$0")/../../examples")
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cmake --install "$1" --prefix "$folder/prefix" >/dev/null
cd "$folder"

prefix/bin/wend run --goal 2,1
test -s wend-out/report.html

grep -q 'wend map info' prefix/share/man/man1/wend.1
source prefix/share/bash-completion/completions/wend
COMP_WORDS=(wend map info --js) COMP_CWORD=3
_wend wend --js info
[ "${COMPREPLY[*]}" = --json ]

cp -r "$examples/own_controller" .
cmake -S own_controller -B outside -G Ninja -DCMAKE_PREFIX_PATH="$folder/prefix"
cmake --build outside
outside/own_controller
