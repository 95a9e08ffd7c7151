#!/bin/sh
# Remakes docs/screenshot.png from the built-in sample. It needs the font DejaVu Sans Mono.
set -eu
cd "$(dirname "$0")/../../.."
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
go build -o "$scratch/biview" .
XDG_STATE_HOME=$scratch go run ./internal/dev/screenshot -size 148x42 -points 20 \
	'wait=by chance' docs/screenshot.png -- "$scratch/biview"
