package study

import (
	"strings"

	"biview/internal/study/param"
)

// Advice is something that the user should know about a result.
type Advice struct {
	// Warning is set when the result should not be taken as it stands.
	Warning bool `json:"warning"`
	// Text names remedies as flags.
	Text string `json:"text"`
	// Remedy makes the change that Text suggests. It is nil unless that is a definite one.
	Remedy func(*param.Settings) `json:"-"`
}

// Live is the text for the explorer, where --min-r 0.4 is typed :min-r 0.4.
func (a Advice) Live() string { return strings.ReplaceAll(a.Text, " --", " :") }
