// Package method says what a method is. Each folder under it declares one
// [Method], from which the command line, shards, workspaces and exports all work.
package method

import (
	"context"

	"biview/engine"
	"biview/internal/output"
	"biview/internal/study"
	"biview/internal/study/param"
	"biview/internal/study/shard"
	"biview/internal/study/workspace"
)

// Method is one of the analyses.
type Method struct {
	Name workspace.Method
	// Commands are its batch commands. The first has its name, and exports for the explorer too.
	Commands []*Command
	// Stored is what workspaces keep of it.
	Stored workspace.Schema
}

// Declare makes a method's results known to workspaces, and returns it.
func Declare(m *Method) *Method {
	workspace.Register(m.Name, m.Stored)
	return m
}

// Command is a batch command.
type Command struct {
	param.Command
	// Arguments follow the name in its usage. The rest is its help.
	Arguments, Short, Long, Example string

	// Tables name those that every export has, so that a file in their way is found before the work.
	Tables []string
	// Shards is set if the work is checkpointed and can be divided.
	Shards *Sharding
	// Truth is set if the result can be scored against a simulation's truth.
	Truth *Scoring
	// Marks is set if the command can be limited to what a workspace has marked.
	Marks *MarkUse
	// Unused, if set, lists the parameters that the settings, the inputs or the lack of an export leave without effect.
	Unused func(s param.Settings, in *study.Inputs, exports bool) []study.Unused
	// Run computes the result, or with Shards sums up the finished work.
	Run func(context.Context, *Run) (Result, error)
	// Export adds a result and its items to an export. If it is nil, the export is the report and its tables.
	Export func(context.Context, *Export) error
}

// Sharding says how a command's work is divided.
type Sharding struct {
	// Plan returns the work of the header's shard, none of it done.
	Plan func(shard.Header) (shard.Work, error)
	// Empty returns work to read a file into.
	Empty func() shard.Work
	// SelfContained is set if summing up the work has no use for the inputs.
	SelfContained bool
}

// MarkUse is a command's --marked.
type MarkUse struct {
	Help  string
	Group param.Group
	// Apply writes the marked features into the settings, so that an export's
	// command needs no workspace. It reports whether there are any.
	Apply func(*param.Settings, []workspace.Mark) bool
}

// Run is one run of a [Command].
type Run struct {
	Console
	// Source has no Inputs after a merge that did not read them.
	Source
	// Work is finished, or nil unless the command has Shards.
	Work shard.Work
}

// Console is a run's way to the user.
type Console interface {
	Note(sentences ...string)
	Warn(sentences ...string)
	// Advise says what to make of the result, once that is printed.
	Advise(...study.Advice)
	// Stage returns the progress of one named step.
	Stage(name string) engine.Progress
}

// Result is what a command found.
type Result interface {
	// Report describes it. With nil inputs it leaves out what needs them.
	Report(*study.Inputs) Report
	// Stored returns what a workspace keeps of it, which may be nil.
	Stored() workspace.Result
}

// Report is a command's --json object, and can also print itself as text.
type Report interface{ Print(*output.Printer) }

// Tabular is a [Report] with tables to export.
type Tabular interface{ Tables() []output.Table }

// Introduced is a [Result] that gives the report of its figures and tables a heading, a summary, warnings and methods.
type Introduced interface{ Introduction() Page }

// Illustrated is a [Result] with figures to export.
type Illustrated interface {
	Figures(Source) []output.NamedFigure
}
