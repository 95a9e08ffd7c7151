#!/bin/sh
# Remakes docs/genome.png and docs/heatmap.png from the built-in sample. It needs pdftoppm and the font DejaVu Sans Mono.
set -eu
cd "$(dirname "$0")/../../.."
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
go build -o "$scratch/biview" .
XDG_STATE_HOME=$scratch/state go run ./internal/dev/screenshot 'wait=parts' ':formats pdf' enter ":export $scratch/out" enter wait=Exported -- "$scratch/biview"
for kind in genome heatmap; do
	pdftoppm -png -singlefile -r 130 "$scratch/out/figures/bimodule-1-$kind.pdf" "docs/$kind"
done
