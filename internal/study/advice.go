package study

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"biview/engine"
	"biview/internal/study/param"
)

// Advice is something that the user should know about a result.
type Advice struct {
	// Warning is set when the result should not be taken as it stands.
	Warning bool `json:"warning"`
	// Text names remedies as flags.
	Text string `json:"text"`
	// Fault names the trouble in a few words, for a list of what is left to mend.
	Fault string `json:"-"`
	// Remedy makes the change that Text suggests. It is nil unless that is a definite one.
	Remedy func(*param.Settings) `json:"-"`
}

// Live is the text for the explorer, where --min-r 0.4 is typed :min-r 0.4.
func (a Advice) Live() string { return strings.ReplaceAll(a.Text, " --", " :") }

// Remedied returns the settings after the first remedy that changes them, and the place of its advice or −1.
func Remedied(s param.Settings, advice []Advice) (param.Settings, int) {
	for i, a := range advice {
		if changed := s; a.Remedy != nil {
			if a.Remedy(&changed); changed != s {
				return changed, i
			}
		}
	}
	return s, -1
}

var faults = map[engine.Cause]string{
	engine.Misread: "a misread file", engine.WildSample: "a wild sample", engine.Depth: "uneven depth", engine.Dependence: "dependent samples",
}

// Advice is what is wrong with the inputs, whatever the method. It comes in the order
// in which to mend it, since each fault can pass for the later ones, and all for a giant.
// The inputs may be nil.
func (in *Inputs) Advice() []Advice {
	if in == nil || in.Report == nil {
		return nil
	}
	var advice []Advice
	for _, c := range slices.SortedStableFunc(slices.Values(in.Report.Concerns), func(a, b engine.Concern) int { return cmp.Compare(a.Cause, b.Cause) }) {
		advice = append(advice, Advice{Warning: true, Text: c.Message, Fault: faults[c.Cause], Remedy: remedyOf(c.Remedy)})
	}
	if skew := onSkew(in.Report); skew.Warning {
		advice = append(advice, skew)
	}
	return advice
}

// OtherWarnings are the Warnings that are not among the Advice.
func (in *Inputs) OtherWarnings() []string {
	advice := in.Advice()
	return slices.DeleteFunc(slices.Clone(in.Warnings), func(warning string) bool {
		return slices.ContainsFunc(advice, func(a Advice) bool { return a.Text == warning })
	})
}

func remedyOf(flags []engine.Setting) func(*param.Settings) {
	if len(flags) == 0 {
		return nil
	}
	return func(s *param.Settings) {
		changed := *s
		for _, flag := range flags {
			p := param.Find(flag.Flag)
			if p == nil || p.Set(&changed, cmp.Or(flag.Value, "true")) != nil {
				return
			}
		}
		*s = changed
	}
}

// onSkew advises a transform for each skewed view that has none.
func onSkew(r *engine.Report) Advice {
	var shares []string
	var flags []engine.Setting
	for side, view := range []engine.ViewReport{r.X, r.Y} {
		if view.Transform == engine.NoTransform && cmp.Or(view.SuggestedTransform, engine.NoTransform) != engine.NoTransform {
			shares = append(shares, fmt.Sprintf("%.0f%% of %c's features", 100*view.Distribution.Skewed, "XY"[side]))
			flags = append(flags, engine.Setting{Flag: []*param.Param{param.TransformX, param.TransformY}[side].Name, Value: string(engine.RankNormal)})
		}
	}
	switch len(flags) {
	case 0:
		return Advice{}
	case 2:
		flags = []engine.Setting{{Flag: param.Transform.Name, Value: string(engine.RankNormal)}}
	}
	return Advice{
		Warning: true, Fault: "skewed features", Remedy: remedyOf(flags),
		Text: fmt.Sprintf("%s are strongly skewed, so a few samples decide their correlations and real links are missed: try --%s %s.",
			strings.Join(shares, " and "), flags[0].Flag, flags[0].Value),
	}
}
