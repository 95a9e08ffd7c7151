package cli

import (
	"context"

	"github.com/spf13/cobra"

	"biview/engine"
	"biview/internal/method"
	"biview/internal/study"
	"biview/internal/study/param"
	"biview/internal/study/workspace"
)

var inspectCommand = &method.Command{Command: param.Command{Name: "inspect", Groups: []param.Group{param.Cleaning, param.Matching, param.Reading, param.Annotating}}}

// inspected is the result of inspect, of which a workspace keeps only the report on the inputs.
type inspected struct{ study.Inspection }

func (i inspected) Report(*study.Inputs) method.Report { return i.Inspection }
func (inspected) Stored() workspace.Result             { return nil }

func newInspect() *cobra.Command {
	return newBatch(&cobra.Command{
		Use:   "inspect X [Y]",
		Short: "Show what was read, matched, dropped and filled, and why",
		Long: "Inspect reads and cleans one or two tables as every analysis would, and reports each step, " +
			"with each view's distribution and advice on a transform.",
		Example: "  biview inspect markers.csv genes.csv\n  biview inspect counts.tsv --samples-in columns --json",
		Args:    countArgs(1, 2, "one or two files"),
	}, inspectCommand.Groups, inspect)
}

func inspect(ctx context.Context, j *job) error {
	j.takeOutAsReport()
	if err := j.checkOut(inspectCommand.Command); err != nil {
		return err
	}
	in, err := j.read(ctx)
	if in == nil || in.Report == nil || in.Report.X.SamplesIn == engine.UnknownAxis || ctx.Err() != nil {
		return err
	}
	j.Stage("inspecting")
	inspection := study.Inspect(in)
	if err != nil && j.settings.Input.Y == "" && in.Data == nil {
		// One table that was read well has been inspected, even if it cannot be analysed.
		inspection.Warnings, err = append(inspection.Warnings, err.Error()), nil
		if inspection.X.Samples == 1 {
			inspection.Warnings = append(inspection.Warnings, "if this is an edge list or a long table, give it to communities --network or blockmodel --table, or read it as a view with --layout long")
		}
	}
	request := method.Request{Result: inspected{inspection}, Source: method.Source{Settings: j.settings, Files: in.Files}}
	if failed := j.finish(ctx, inspectCommand, request, workspace.New(j.settings, in)); failed != nil {
		return failed
	}
	return err
}
