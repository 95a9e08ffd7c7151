package engine

import (
	"errors"
	"fmt"
	"slices"

	"biview/internal/base/naming"
)

func (p *preparation) dropEmptySamples() {
	for _, v := range p.views {
		p.dropSamples("no values in "+v.table.Source, func(i int) bool { return v.sampleIsEmpty(v.samples[i]) })
	}
}

// dropNamedSamples leaves out [PrepareOptions.DropSamples]. An id that neither table has is probably mistyped.
func (p *preparation) dropNamedSamples() error {
	names := p.options.DropSamples
	if len(names) == 0 {
		return nil
	}
	found, named := make([]bool, len(names)), make([]bool, len(p.views[0].samples))
	for _, v := range p.views {
		rows := map[int]bool{}
		for i, row := range matchNames(names, v.allSampleIDs()).partner {
			// Paired by position or by a map, one id may stand for two samples. X's comes first.
			if row >= 0 && !found[i] {
				found[i], rows[row] = true, true
			}
		}
		for s, row := range v.samples {
			named[s] = named[s] || rows[row]
		}
	}
	if i := slices.Index(found, false); i >= 0 {
		return fmt.Errorf("--drop-samples: there is no sample %s; the ids are like %s", naming.Quote(names[i]), naming.Examples(p.views[0].allSampleIDs()))
	}
	kept, dropped := p.removeSamples("named by --drop-samples", func(s int) bool { return named[s] })
	if len(kept) == 0 {
		return errors.New("--drop-samples leaves no samples")
	}
	if dropped != nil {
		p.report.notef("left out %s as asked: %s", naming.Counted(len(dropped), "sample"), naming.Examples(dropped))
	}
	return nil
}

// dropSamples is removeSamples with a warning.
func (p *preparation) dropSamples(reason string, unusable func(i int) bool) []int {
	kept, dropped := p.removeSamples(reason, unusable)
	if dropped != nil {
		p.report.warnf("dropped %s with %s: %s", naming.Counted(len(dropped), "sample"), reason, naming.Examples(dropped))
	}
	return kept
}

// removeSamples takes from every view the matched samples that unusable picks,
// and returns the former places of the others.
func (p *preparation) removeSamples(reason string, unusable func(i int) bool) (kept []int, dropped []string) {
	for i, id := range p.views[0].sampleIDs() {
		if unusable(i) {
			dropped = append(dropped, id)
		} else {
			kept = append(kept, i)
		}
	}
	if dropped != nil {
		for _, v := range p.views {
			v.samples = naming.Pick(v.samples, kept)
		}
		p.report.DroppedSamples = append(p.report.DroppedSamples, Dropped{reason, dropped})
	}
	return kept, dropped
}
