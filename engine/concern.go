package engine

import (
	"strings"

	"biview/internal/base/naming"
)

// Concern is a fault of the input that can give confident wrong answers.
type Concern struct {
	Cause Cause
	// Message is also among the report's Warnings.
	Message string
	// Remedy holds the settings that remove the fault, if they are known.
	Remedy []Setting
}

// Cause is a kind of [Concern]. A lesser one should be mended first, since it can pass for a greater.
type Cause int

// The causes.
const (
	// Misread is a file whose values do not mean what they were taken to.
	Misread Cause = iota + 1
	// WildSample is a blank, pooled or failed sample that dominates the correlations.
	WildSample
	// Depth is a total for each sample, such as a library size, that all features follow.
	Depth
	// Dependence is samples that are not independent, and were not declared so.
	Dependence
)

// Setting is a flag of the biview command, without its dashes. A switch has no Value.
type Setting struct{ Flag, Value string }

func (r *Report) concern(cause Cause, message string, remedy ...Setting) {
	r.Warnings = append(r.Warnings, message)
	r.Concerns = append(r.Concerns, Concern{cause, message, remedy})
}

// commandLine writes settings as they are typed.
func commandLine(settings []Setting) string {
	var words []string
	for _, s := range settings {
		if words = append(words, "--"+s.Flag); s.Value != "" {
			words = append(words, naming.ShellWord(s.Value))
		}
	}
	return strings.Join(words, " ")
}
