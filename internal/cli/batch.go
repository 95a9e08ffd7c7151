package cli

import (
	"bufio"
	"cmp"
	"context"
	"io"
	"os"

	"github.com/spf13/cobra"

	"biview/engine"
	"biview/internal/base/canvas"
	"biview/internal/base/parallel"
	"biview/internal/method"
	"biview/internal/output"
	"biview/internal/study"
	"biview/internal/study/param"
)

// Headings in help for the flags that leave the results as they are.
const (
	outputGroup    = "Output"
	resourcesGroup = "Resources"
)

// job is one run of a batch command.
type job struct {
	*console
	resources
	command  *cobra.Command
	args     []string
	settings param.Settings
	// out is the folder of --out, or empty. reportFile takes its place if it names an HTML file.
	out, reportFile string
	// json, silent and force are --json, --quiet and --force.
	json, silent, force bool
	// checksums makes load record them, as it always does for --out.
	checksums bool
	// unused are the flags that were said to have no effect.
	unused []string
	stdout io.Writer
}

// task is the work of a batch command.
type task func(context.Context, *job) error

// newBatch completes a command that analyses data and can export the results. Its
// arguments are the views X and Y; unless Args is set, they are both required, or
// both absent when --network or --table is given.
func newBatch(command *cobra.Command, groups []param.Group, work task) *cobra.Command {
	if command.Args == nil {
		command.Args = twoViews
	}
	withJob(command, append(param.In(groups...), param.In(param.Exporting)...), work)
	command.Flag("out").Usage += ", or as one report if it ends in .html"
	return command
}

// withJob gives a command the flags of some parameters and those that all share, and makes it run as a job.
func withJob(command *cobra.Command, flagged []*param.Param, work task) *cobra.Command {
	j := &job{command: command}
	params := addParamFlags(command, flagged)
	flags := command.Flags()
	flags.BoolVar(&j.json, "json", false, "print one JSON object")
	flags.StringVar(&j.out, "out", "", "write the results as files in `DIR`")
	flags.BoolVarP(&j.silent, "quiet", "q", false, "show no progress or notes, only warnings")
	flags.BoolVar(&j.force, "force", false, "replace earlier files in --out")
	inGroup(flags, outputGroup, "json", "out", "force", "quiet")
	j.addFlags(command)
	command.RunE = func(c *cobra.Command, args []string) (err error) {
		if j.settings, err = params.settings(args); err != nil {
			return err
		}
		j.args, j.console, j.stdout = args, newConsole(c.ErrOrStderr(), j.silent), c.OutOrStdout()
		defer j.close()
		parallel.SetWorkers(int(j.threads))
		return work(c.Context(), j)
	}
	return command
}

func twoViews(command *cobra.Command, args []string) error {
	needed := "two files, X and Y"
	for _, other := range []*param.Param{param.Network, param.Table} {
		if command.Flags().Changed(other.Name) && command.Flag(other.Name).Value.String() != "" {
			return nil
		} else if command.Flag(other.Name) != nil {
			needed += ", or --" + other.Name
		}
	}
	return countArgs(2, 2, needed)(command, args)
}

func (j *job) newLoader() *study.Loader {
	return study.NewLoader(study.Options{Memory: int64(j.memory), Checksums: j.checksums || j.out != ""})
}

func (j *job) read(ctx context.Context) (*study.Inputs, error) {
	loader, settings := j.newLoader(), j.settings
	return step(ctx, j.console, "reading", func(progress engine.Progress) (*study.Inputs, error) { return loader.Load(ctx, settings, progress) })
}

// load reads and prepares the input, and tells the user what was done to it.
func (j *job) load(ctx context.Context) (*study.Inputs, error) {
	in, err := j.read(ctx)
	if err != nil {
		if in != nil && in.Report != nil && ctx.Err() == nil {
			j.Note(in.Report.Notices...)
			j.Warn(in.Report.Warnings...)
		}
		return nil, err
	}
	j.Note(in.Notices...)
	j.warnOfUnused(in.Unused(j.settings)...)
	j.warnOfInputs(in)
	return in, nil
}

// print writes the result to standard output.
func (j *job) print(ctx context.Context, result method.Report) error {
	defer j.clear()
	buffered := bufio.NewWriter(clearing{j.console, j.stdout})
	printer := output.NewPrinter(buffered).Watch(ctx, j.Stage("printing"))
	if width := terminalWidth(j.stdout); width > 0 {
		printer.OnTerminal(canvas.Detect(os.Getenv), width)
	}
	if j.json {
		printer.JSON(result)
	} else {
		result.Print(printer)
	}
	return cmp.Or(printer.Err(), buffered.Flush())
}

// clearing is standard output. Unless that is a plain file it may reach the
// screen, through a pager too, and so ends the stage before it is written to.
type clearing struct {
	console *console
	out     io.Writer
}

func (c clearing) Write(text []byte) (int, error) {
	if file, ok := c.out.(*os.File); !ok || !isPlainFile(file) {
		c.console.clear()
	}
	return c.out.Write(text)
}

func isPlainFile(file *os.File) bool {
	info, err := file.Stat()
	return err == nil && info.Mode().IsRegular()
}
