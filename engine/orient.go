package engine

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"biview/internal/base/lazyregexp"
	"biview/internal/base/naming"
	"biview/internal/base/parallel"
)

// orientation is one guess at which way the samples run in X and in Y.
type orientation struct {
	x, y  Axis
	match idMatch
	// shorter is the length of the shorter list of ids.
	shorter int
}

func (o orientation) share(count int) float64 { return float64(count) / float64(o.shorter) }

// usable is false when so few ids match that they cannot be the samples.
func (o orientation) usable() bool { return o.match.count() > minDegreesOfFreedom }

// rivals reports whether o matches well enough to cast doubt on best. An axis
// that best already explains is not reconsidered for a loose match, since
// features X1, X2, … resemble samples 1, 2, … by chance.
func (o orientation) rivals(best orientation) bool {
	count := o.match.exact
	if o.x != best.x && o.y != best.y || best.match.exact == 0 {
		count = o.match.count()
	}
	return count > minDegreesOfFreedom && o.share(count) >= 0.2*best.share(best.match.count())
}

func (t *Table) names(axis Axis) []string {
	if axis == InRows {
		return t.Rows
	}
	return t.Columns
}

func (t *Table) annotations(axis Axis) *Annotations {
	if axis == InRows {
		return t.RowAnnotations
	}
	return t.ColumnAnnotations
}

func (a Axis) across() Axis {
	if a == InRows {
		return InColumns
	}
	return InRows
}

func (a Axis) candidates() []Axis {
	if a == UnknownAxis {
		return []Axis{InRows, InColumns}
	}
	return []Axis{a}
}

// orientations tries the given axes, and returns the best match first.
func orientations(x, y *Table, inX, inY Axis, idMap map[string]string) []orientation {
	var all []orientation
	for _, ax := range inX.candidates() {
		for _, ay := range inY.candidates() {
			all = append(all, orientation{x: ax, y: ay, shorter: min(len(x.names(ax)), len(y.names(ay)))})
		}
	}
	_ = parallel.For(context.Background(), len(all), func(i int) { all[i].match = matchIDs(x.names(all[i].x), y.names(all[i].y), idMap) })
	score := func(o orientation) float64 {
		weight := float64(o.match.exact) + 0.9*float64(len(o.match.loose))
		if !o.usable() {
			return weight - 2*minDegreesOfFreedom
		}
		return weight / float64(o.shorter)
	}
	slices.SortStableFunc(all, func(a, b orientation) int { return cmp.Compare(score(b), score(a)) })
	return all
}

// orientAndTidy settles each view's axis, and sets aside what is no data. Of two views it returns how their samples pair.
func (p *preparation) orientAndTidy() (o orientation, err error) {
	p.startTidying()
	if o, err = p.orient(); err != nil {
		return o, err
	}
	changed, err := p.tidy()
	if changed && err == nil {
		o, err = p.orient()
	}
	for _, v := range p.views {
		v.noteUnusedPick()
		if err == nil {
			v.keepExcerpt()
		}
	}
	return o, err
}

func (p *preparation) orient() (o orientation, err error) {
	x, y := p.views[0], p.views[len(p.views)-1]
	switch {
	case x == y:
		o.x = p.orientAlone(x)
		o.y = o.x
	case p.options.ByPosition:
		o, err = orientByPosition(x, y)
	default:
		o, err = p.orientByIDs(x, y)
	}
	if err == nil {
		x.orient(o.x)
		y.orient(o.y)
	}
	return o, err
}

// orientByIDs finds the axes on which the two tables share their ids.
func (p *preparation) orientByIDs(x, y *workingView) (orientation, error) {
	all := orientations(x.table, y.table, x.axis, y.axis, p.options.IDMap)
	if renamed, err := p.orientByAffixes(x, y, all[0]); err != nil {
		return orientation{}, err
	} else if renamed {
		all = orientations(x.table, y.table, x.axis, y.axis, p.options.IDMap)
	}
	best := all[0]
	if best.match.count() == 0 {
		return best, p.noMatchError(x, y)
	}
	for _, other := range all[1:] {
		if other.rivals(best) {
			return best, fmt.Errorf("cannot tell which way the samples run: %s and %s share %s and also %s; "+
				"say which with --samples-in %s or --samples-in %s",
				x.table.Source, y.table.Source, best.describe(), other.describe(), best.flagValue(), other.flagValue())
		}
		if other.match.exact > minDegreesOfFreedom {
			p.report.notef("the files also share %s, which were taken for features; if they are the samples, give --samples-in %s",
				other.describe(), other.flagValue())
		}
	}
	return best, nil
}

func (o orientation) describe() string {
	if o.x == o.y {
		return fmt.Sprintf("%s in their %s", naming.Counted(o.match.count(), "name"), o.x)
	}
	return fmt.Sprintf("%s between the first's %s and the second's %s", naming.Counted(o.match.count(), "name"), o.x, o.y)
}

func (o orientation) flagValue() string {
	if o.x == o.y {
		return o.x.String()
	}
	return o.x.String() + "," + o.y.String()
}

func (p *preparation) noMatchError(x, y *workingView) error {
	text := fmt.Sprintf("%s and %s have no sample id in common", x.table.Source, y.table.Source)
	for _, v := range p.views {
		for _, axis := range v.axis.candidates() {
			text += fmt.Sprintf("\n  %s of %s: %s", axis, v.table.Source, naming.Examples(v.table.names(axis)))
		}
	}
	if free := orientations(x.table, y.table, x.table.SamplesIn, y.table.SamplesIn, p.options.IDMap)[0]; free.usable() {
		return fmt.Errorf("%s\nthey share %s: try --samples-in %s", text, free.describe(), free.flagValue())
	}
	return fmt.Errorf("%s\ngive a table of corresponding ids with --id-map, or pair the samples in file order with --by-position", text)
}

// orientByPosition finds the axes that have the same length.
func orientByPosition(x, y *workingView) (orientation, error) {
	var fitting []orientation
	for _, ax := range x.axis.candidates() {
		for _, ay := range y.axis.candidates() {
			if n := len(x.table.names(ax)); n == len(y.table.names(ay)) {
				fitting = append(fitting, orientation{ax, ay, idMatch{partner: naming.Indices(n), exact: n}, n})
			}
		}
	}
	if len(fitting) == 1 {
		return fitting[0], nil
	}
	shapes := fmt.Sprintf("%s has %d rows and %d columns, and %s has %d and %d", x.table.Source,
		len(x.table.Rows), len(x.table.Columns), y.table.Source, len(y.table.Rows), len(y.table.Columns))
	if len(fitting) == 0 {
		return orientation{}, fmt.Errorf("--by-position needs equally many samples, but %s", shapes)
	}
	return orientation{}, fmt.Errorf("cannot tell which way the samples run: %s; say which with --samples-in", shapes)
}

// orientAlone guesses the axis of a table that has no partner to compare with.
func (p *preparation) orientAlone(v *workingView) Axis {
	if v.axis != UnknownAxis {
		return v.axis
	}
	t := v.table
	for _, described := range []*Annotations{p.options.Covariates, p.options.SampleAnnotations} {
		if described == nil {
			continue
		}
		rows, columns := described.locate(t.Rows, nil).match.count(), described.locate(t.Columns, nil).match.count()
		if rows > columns {
			return InRows
		} else if columns > rows {
			return InColumns
		}
	}
	axis, reason := guessAxis(t)
	p.report.notef("%s: with no second file to share ids with, the %s were taken for samples, since %s; if not, give --samples-in %s",
		t.Source, axis, reason, axis.across())
	return axis
}

var (
	sampleTitle  = lazyregexp.New(`(?i)^\W*(sample|subject|patient|individual|participant|specimen|iid)`)
	featureTitle = lazyregexp.New(`(?i)^\W*(feature|gene|probe|snp|marker|variant|otu|asv|tax|protein|metabolite)`)
)

func guessAxis(t *Table) (axis Axis, reason string) {
	// Beyond this, names in one pattern are more likely accession numbers.
	const mostSerialSamples = 1000
	fewer := InRows
	if len(t.Rows) > len(t.Columns) {
		fewer = InColumns
	}
	titled := fmt.Sprintf("the rows are headed %q", t.RowTitle)
	switch more := t.names(fewer.across()); {
	case sampleTitle().MatchString(t.RowTitle):
		return InRows, titled
	case featureTitle().MatchString(t.RowTitle):
		return InColumns, titled
	case len(more) <= mostSerialSamples && serial(more) && !serial(t.names(fewer)):
		return fewer.across(), "only they are numbered in one pattern"
	}
	return fewer, "they are the fewer"
}

// serial reports whether all names end in a number, after prefixes of one length.
func serial(names []string) bool {
	prefix := func(name string) int { return len(strings.TrimRight(name, "0123456789")) }
	return !slices.ContainsFunc(names, func(name string) bool { return prefix(name) == len(name) || prefix(name) != prefix(names[0]) })
}
