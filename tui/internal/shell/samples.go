package shell

import (
	"slices"

	"biview/internal/study/param"
)

// sampleChoices offers the samples' columns, or their ids, to a parameter that names them.
func (s *Shell) sampleChoices(p *param.Param) (choices []string) {
	in := s.inputs.state.Inputs
	switch {
	case in == nil || in.Data == nil:
	case p == param.DropSamples:
		return slices.Clone(in.Data.Samples)
	case p.NamesSampleColumns():
		for _, field := range in.Report.SampleAnnotations.Fields {
			choices = append(choices, field.Name)
		}
	}
	return choices
}
