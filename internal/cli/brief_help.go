package cli

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"biview/internal/base/canvas"
)

// briefWidth is that of the smallest screen, on which -h must fit.
const briefWidth = 79

// commonFlags are those that most people need, in fewer words than their own help.
var commonFlags = []struct{ name, usage, meaning string }{
	{"network", "--network FILE", "a bipartite network, in place of X and Y"},
	{"table", "--table FILE", "a ready table, in place of X and Y"},
	{"samples", "--samples FILE", "what is known of the samples, such as traits"},
	{"x-features", "--x-features FILE", "positions and annotations; likewise --y-features"},
	{"sets", "--sets FILE", "feature sets in GMT format, to test for enrichment"},
	{"adjust", "--adjust COL,COL", "columns of --samples to regress out, such as a batch"},
	{"subject", "--subject COL", "who each sample is from, if some are repeated"},
	{"transform", "--transform NAME", "such as log, or rank-normal for skewed data"},
	{"alpha", "--alpha RATE", "the false discovery rate"},
	{"out", "--out DIR", "write the results as files"},
	{"json", "--json", "print one JSON object"},
}

const rootUsage = `biview finds which groups of features move together across two tables.

  biview                  try it on simulated data
  biview X Y              explore two tables measured on the same samples
  biview FILE.biview      reopen saved work
  biview COMMAND X Y      print the results, and with --out DIR export them
`

// printBriefHelp is -h: one screen.
func printBriefHelp(w io.Writer, command *cobra.Command) {
	wrapped := func(text string) { fmt.Fprintln(w, strings.Join(canvas.Wrap(text, briefWidth), "\n")) }
	more := fmt.Sprintf("%s --help lists every flag.", command.CommandPath())
	if command.HasParent() {
		wrapped(command.Short + ".")
		fmt.Fprintf(w, "\n  %s [flags]\n", usageLine(command))
	} else {
		fmt.Fprint(w, rootUsage)
	}
	if subs := subcommands(command); len(subs) > 0 {
		wrapped("\nCommands: " + commandNames(subs))
		more += " Each command has its own -h."
	}
	heading := "\nCommon flags:\n"
	for _, flag := range commonFlags {
		// A simulator's flags of these names are sizes, not files.
		if own := command.Flag(flag.name); own != nil && own.Value.Type() != "int" {
			fmt.Fprintf(w, "%s  %-23s %s\n", heading, flag.usage, flag.meaning)
			heading = ""
		}
	}
	if example, _, _ := strings.Cut(command.Example, "\n"); command.HasParent() && example != "" {
		fmt.Fprintf(w, "\nFor example:\n%s\n", example)
	}
	wrapped("\n" + more)
}
