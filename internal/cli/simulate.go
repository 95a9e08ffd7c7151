package cli

import (
	"context"
	"io"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"biview/engine"
	"biview/internal/base/version"
	"biview/internal/method"
	"biview/internal/output"
	"biview/internal/study/param"
)

func newSimulate() *cobra.Command {
	command := &cobra.Command{
		Use:     "simulate MODEL",
		Short:   "Write simulated data with its truth",
		Long:    "Simulate writes data from the simulation study of each method's paper, with the truth to score a result against.",
		Example: "  biview simulate bimodules --out sim",
	}
	needSubcommand(command)
	command.AddCommand(
		newSimulateBimodules(),
		newSimulateNetwork(),
		newSimulateBlocks(),
		newBlocksStudy(),
		newSimulateJoined(),
		newSimulateCohorts(),
	)
	return command
}

// truthFile holds what a simulator planted.
const truthFile = "truth.json"

// newSimulator completes a command that makes its own data from a seed.
func newSimulator(command *cobra.Command, work task) *cobra.Command {
	command.Args = cobra.NoArgs
	return withJob(command, param.In(param.Randomness), work)
}

// simulate runs a simulator whose results go to --out. Its failures are those of the flags.
func simulate[T any](ctx context.Context, j *job, plant func(engine.Progress) (T, error)) (planted T, err error) {
	if j.out == "" {
		return planted, usagef("simulate needs --out DIR")
	}
	if planted, err = step(ctx, j.console, "simulating", plant); err != nil {
		return planted, usageError{err}
	}
	return planted, nil
}

// writeSimulation writes simulated tables and their truth into --out.
func writeSimulation(ctx context.Context, j *job, truth method.Truth, tables ...output.Table) error {
	bundle := j.simulated("simulation", tables...)
	bundle.Files = []output.File{{Name: truthFile, Write: func(w io.Writer) error { return output.WriteJSON(w, truth) }}}
	return j.write(ctx, bundle)
}

// simulated is a bundle of plain tables, with the simulator's flags as its provenance.
func (j *job) simulated(name string, tables ...output.Table) *output.Bundle {
	run := output.Run{Inputs: []output.Input{}, Parameters: map[string]string{}}
	words := strings.Fields(j.command.CommandPath())
	j.command.Flags().VisitAll(func(flag *pflag.Flag) {
		if group := flag.Annotations[groupAnnotation]; group == nil || group[0] == outputGroup || group[0] == resourcesGroup {
			return
		}
		value := withoutBrackets(flag.Value.String())
		run.Parameters[flag.Name] = value
		if flag.Changed && flag.NoOptDefVal != "" {
			words = append(words, "--"+flag.Name+"="+value)
		} else if flag.Changed {
			words = append(words, "--"+flag.Name, value)
		}
	})
	run.Command = output.ShellCommand(words...)
	return &output.Bundle{
		Name: name, Formats: []output.Format{output.TSV}, Tables: tables,
		Provenance: output.Provenance{Version: version.String(), Runs: []output.Run{run}},
	}
}
