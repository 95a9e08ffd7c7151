package study

import (
	"strings"

	"biview/internal/study/param"
)

// Unused is some parameters that have no effect on a run, if When holds.
type Unused struct {
	When bool
	// Because completes the sentence "… has no effect".
	Because string
	Params  []*param.Param
}

// Unless says that some parameters need a condition, whose absence is described by because.
func Unless(used bool, because string, params ...*param.Param) Unused {
	return Unused{!used, because, params}
}

// Unused lists the shared parameters that the inputs leave without effect. Those for reading are checked file by file.
func (in *Inputs) Unused(s param.Settings) []Unused {
	onSamples := append(param.In(param.Significance, param.NullDistribution, param.Cleaning, param.Matching), param.Traits)
	return []Unused{
		Unless(in.Network == nil, "with --network, whose edges are taken as they are", onSamples...),
		Unless(in.Table == nil, "with --table, whose values are taken as they are", onSamples...),
		Unless(s.Preparation.RemovePCs > 0, "without --remove-pcs", param.PCsFrom),
		Unless(in.HasPositions(), "unless --x-features and --y-features both give chr and pos", param.LocalDistance),
	}
}

// NoEffect is the warning on some flags that were given in vain, or nothing if there are none.
func NoEffect(flags []string, because string) []string {
	switch len(flags) {
	case 0:
		return nil
	case 1:
		return []string{flags[0] + " has no effect " + because}
	}
	return []string{strings.Join(flags, ", ") + " have no effect " + because}
}
