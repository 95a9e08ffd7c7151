package engine

import (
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
		x.samples = naming.Indices(x.report.Samples)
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
