// Biview finds and explores groups of features that are associated across two
// kinds of measurement on the same samples. Run "biview --help" for its commands.
package main

import (
	"os"

	_ "biview/internal/base/hugeheap" // It readies the heap.
	"biview/internal/base/memory"
	_ "biview/internal/base/ulimit" // It takes over under ulimit -v.
	"biview/internal/cli"
)

func main() {
	memory.StayWithinLimits()
	os.Exit(cli.Main())
}
