package cli

import (
	"fmt"
	"slices"
	"strings"

	"biview/internal/method"
	"biview/internal/output"
	"biview/internal/study"
)

// warnOfInputs gives the warnings of a load in the order in which to heed them.
func (j *job) warnOfInputs(in *study.Inputs) {
	j.Warn(in.OtherWarnings()...)
	for _, a := range in.Advice() {
		if slices.Contains(in.Warnings, a.Text) {
			j.Warn(a.Text)
		}
	}
}

// giveAdvice follows the result. It ends with what is left to mend, and the command that mends the first of that.
func (j *job) giveAdvice(a *analysis) {
	var warnings []study.Advice
	for _, advice := range append(a.Inputs.Advice(), j.advice...) {
		if !advice.Warning {
			j.Note(advice.Text)
			continue
		}
		if warnings = append(warnings, advice); a.Inputs == nil || !slices.Contains(a.Inputs.Warnings, advice.Text) {
			j.Warn(advice.Text)
		}
	}
	remedied, next := study.Remedied(a.Settings, warnings)
	if next < 0 || !strings.HasPrefix(a.command.Arguments, "X Y") {
		return
	}
	text := "to mend " + warnings[next].Fault
	if left := faultsBesides(warnings[next].Fault, warnings); len(left) > 0 {
		text += " (which leaves " + strings.Join(left, ", ") + ")"
	}
	j.say("next: ", []string{text + ", run"})
	// The command is not wrapped, so that it can be pasted.
	fmt.Fprintln(output.NewPrinter(j.console.out), "  "+output.ShellCommand(append([]string{"biview"}, a.command.Args(remedied)...)...))
}

func faultsBesides(mended string, advice []study.Advice) (faults []string) {
	for _, a := range advice {
		if a.Fault != "" && a.Fault != mended && !slices.Contains(faults, a.Fault) {
			faults = append(faults, a.Fault)
		}
	}
	return faults
}

// warnOfUnused names each flag that was given and has no effect, with the first reason that applies.
func (j *job) warnOfUnused(rules ...study.Unused) {
	for _, rule := range rules {
		if rule.When {
			names := make([]string, len(rule.Params))
			for i, p := range rule.Params {
				names[i] = p.Name
			}
			j.warnOfUnusedFlags(rule.Because, names...)
		}
	}
}

func (j *job) warnOfUnusedFlags(because string, names ...string) {
	var given []string
	for _, name := range names {
		if j.command.Flags().Changed(name) && !slices.Contains(j.unused, name) {
			given, j.unused = append(given, "--"+name), append(j.unused, name)
		}
	}
	j.Warn(study.NoEffect(given, because)...)
}

// warnOfUnusedByMethod adds what only a method's command can tell.
func (j *job) warnOfUnusedByMethod(a *analysis) {
	if a.command.Unused != nil {
		j.warnOfUnused(a.command.Unused(a.Settings, a.Inputs, j.exports())...)
	}
	if !slices.ContainsFunc(a.method.Commands, func(c *method.Command) bool { return c.Shards != nil }) {
		j.warnOfUnusedFlags("here: it bounds the caches of the bimodule search", "memory")
	}
}
