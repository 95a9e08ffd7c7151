// Package cli is biview's command line: the batch commands, and the root
// command that starts the explorer.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"biview/internal/base/memory"
	"biview/internal/output"
)

// The exit statuses.
const (
	exitDone        = 0
	exitFailure     = 1
	exitUsage       = 2
	exitInterrupted = 130
)

// Main runs biview on the process's arguments, and returns its exit status.
func Main() int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	// A second Ctrl-C then ends even a read that blocks. One that comes at once is the
	// first again, sent both to the process and to its group, as timeout does.
	context.AfterFunc(ctx, func() { time.AfterFunc(200*time.Millisecond, stop) })
	return Run(ctx, os.Args[1:], os.Stdout, os.Stderr)
}

// Run runs biview on the given arguments, and returns its exit status.
func Run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	defer memory.KeepCollectorSettings()()
	root := NewRoot(stdout, stderr)
	root.SetArgs(args)
	command, err := root.ExecuteContextC(ctx)
	messages := output.NewPrinter(stderr)
	var failed failure
	switch {
	case err == nil:
		return exitDone
	case ctx.Err() != nil || errors.Is(err, context.Canceled):
		fmt.Fprintln(messages, "biview: interrupted")
		return exitInterrupted
	case errors.As(err, &failed) && !errors.As(err, new(usageError)), errors.As(err, new(*memory.ShortageError)):
		fmt.Fprintln(messages, "biview:", err)
		return exitFailure
	}
	fmt.Fprintf(messages, "biview: %v\nRun '%s --help' for usage.\n", err, command.CommandPath())
	return exitUsage
}

// failure marks an error that came from doing the work. Any other is cobra's, about the command line.
type failure struct{ error }

func (f failure) Unwrap() error { return f.error }

// usageError is a fault in the command line that showed only when the command ran.
type usageError struct{ error }

func (u usageError) Unwrap() error { return u.error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// markFailures wraps the errors that commands return as failures.
func markFailures(command *cobra.Command) {
	if work := command.RunE; work != nil {
		command.RunE = func(c *cobra.Command, args []string) (err error) {
			defer func() {
				// Left alone, a panic would exit with the status of bad usage.
				if cause := recover(); cause != nil {
					err = fmt.Errorf("this is a fault in biview; please report it: %v\n%s", cause, debug.Stack())
				}
				if err != nil {
					err = failure{err}
				}
			}()
			return work(c, args)
		}
	}
	for _, sub := range command.Commands() {
		markFailures(sub)
	}
}
