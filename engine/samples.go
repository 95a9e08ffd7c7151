package engine

import (
	"errors"
	"fmt"
	"slices"

	"biview/internal/base/naming"
)

// matchSamples settles each view's axis and the samples that the views share.
func (p *preparation) matchSamples() error {
	o, err := p.orientAndTidy()
	if err != nil {
		return err
	}
	x := p.views[0]
	if len(p.views) == 1 {
		x.samples = indices(x.report.Samples)
		p.report.MatchedSamples = len(x.samples)
		return x.checkSampleIDs()
	}
	y := p.views[1]
	for i, j := range o.match.partner {
		if j >= 0 {
			x.samples, y.samples = append(x.samples, i), append(y.samples, j)
		}
	}
	p.report.MatchedSamples = len(x.samples)
	if p.options.ByPosition {
		p.report.notef("samples were paired by position, starting with %q and %q", x.allSampleIDs()[0], y.allSampleIDs()[0])
		return nil
	}
	for _, v := range p.views {
		if err := v.checkSampleIDs(); err != nil {
			return err
		}
		v.reportUnmatched()
	}
	if twice := repeatedNames(y.sampleIDs()); twice != nil {
		return fmt.Errorf("--id-map pairs several samples of %s with %s of %s", x.table.Source, naming.Examples(twice), y.table.Source)
	}
	if 2*len(x.samples) < o.shorter {
		p.report.warnf("only %d of %d samples matched; if more should, give a table of corresponding ids with --id-map", len(x.samples), o.shorter)
	}
	p.report.Notices = append(p.report.Notices, o.match.looseNotice(y.table.Source, x.allSampleIDs(), y.allSampleIDs())...)
	return nil
}

// looseNotice tells of the ids that matched only loosely, if any did.
func (m idMatch) looseNotice(source string, a, b []string) []string {
	if len(m.loose) == 0 {
		return nil
	}
	i := m.loose[0]
	return []string{fmt.Sprintf("%s: %s matched after allowing for R's renaming, letter case or leading zeros, such as %q with %q",
		source, naming.Counted(len(m.loose), "id"), b[m.partner[i]], a[i])}
}

func (v *workingView) checkSampleIDs() error {
	ids := v.allSampleIDs()
	if blank := slices.Index(ids, ""); blank >= 0 {
		return fmt.Errorf("%s: sample %d of its %s has no id", v.table.Source, blank+1, v.axis)
	}
	if repeated := repeatedNames(ids); repeated != nil {
		return fmt.Errorf("%s: repeated sample id %s in its %s; rename or remove the repeats", v.table.Source, naming.Examples(repeated), v.axis)
	}
	return nil
}

func (v *workingView) reportUnmatched() {
	ids := v.allSampleIDs()
	matched := make([]bool, len(ids))
	for _, s := range v.samples {
		matched[s] = true
	}
	for s, id := range ids {
		if !matched[s] {
			v.report.UnmatchedSamples = append(v.report.UnmatchedSamples, id)
		}
	}
	if unmatched := v.report.UnmatchedSamples; unmatched != nil {
		v.log.notef("%s: %d of %d samples matched; not in the other file: %s", v.table.Source, len(v.samples), len(ids), naming.Examples(unmatched))
	}
}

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

// locateSamples finds the matched samples in a, by their ids in either view.
func (p *preparation) locateSamples(a *Annotations) (location, error) {
	var best location
	for i, v := range p.views {
		if at := a.locate(v.sampleIDs(), p.options.IDMap); i == 0 || at.betterThan(best) {
			best = at
		}
	}
	if best.match.count() == 0 {
		best = a.locateWithin(best.wanted)
	}
	if best.match.count() == 0 {
		return best, best.noMatchError("samples")
	}
	if repeated := best.repeated(); repeated != nil {
		return best, fmt.Errorf("%s: repeated sample id %s; rename or remove the repeats", a.Source, naming.Examples(repeated))
	}
	return best, nil
}

func (p *preparation) annotateSamples() error {
	all, notices, err := p.gatherAnnotations()
	p.report.SampleAnnotations, p.report.Notices = all, append(p.report.Notices, notices...)
	return err
}

// gatherAnnotations joins all that is known of the samples. Of two fields with one name, the first stays.
func (p *preparation) gatherAnnotations() (all *Annotations, notices []string, err error) {
	all = &Annotations{IDs: p.views[0].sampleIDs()}
	for i, given := range []*Annotations{p.options.SampleAnnotations, p.options.Covariates} {
		if given == nil {
			continue
		}
		at, err := p.locateSamples(given)
		if err != nil {
			return nil, nil, err
		}
		aligned := at.aligned()
		if i == 0 {
			notices = aligned.Notices
		}
		all.addFields(aligned.Fields)
	}
	for _, v := range p.views {
		all.addFields(v.table.annotations(v.axis).pickFields(v.samples))
	}
	all.markCategorical(p.options.Categorical)
	return all, notices, nil
}
