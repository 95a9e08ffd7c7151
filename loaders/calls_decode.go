package loaders

import (
	"math"

	"biview/engine"
	"biview/internal/base/naming"
	"biview/internal/base/packed"
)

// decodeCalls turns the calls of a table into counts of an allele.
func (p *plan) decodeCalls(t *engine.Table) error {
	numbers, err := p.callNumbers(t)
	if err != nil {
		return err
	}
	if p.isCross && p.in.options.Tidy.Pick == "phenotypes" {
		t.Compact = nil
		p.in.use("--pick")
		return p.takePhenotypes(t)
	} else if p.isCross {
		p.in.notef("read as an R/qtl cross, whose phenotypes were kept as annotations; to analyse them instead, give --pick phenotypes")
	}
	var letters letterSet
	number := -1
	for i, value := range numbers {
		// Beside letters, 0 and 00 are an unknown call.
		if !letters.add(value) && value != 0 && !math.IsNaN(value) && number < 0 {
			number = i
		}
	}
	scheme, ok := findScheme(letters.String(), true)
	switch {
	case letters.String() == "":
		return nil
	case number >= 0:
		return p.in.errorf("row %s, column %s has the number %g among genotypes in letters; correct it, or give --na=%[3]g if it means missing",
			naming.Quote(t.Rows[number/len(t.Columns)]), naming.Quote(t.Columns[number%len(t.Columns)]), t.Values[number])
	case !ok:
		return p.in.errorf("its genotypes have the letters %s, which are neither bases nor those of two alleles; "+
			"give --na for any that mean missing, or --keep all if these are no genotypes", letters.String())
	case scheme.founders[0] != 0:
		p.countFounder(t, scheme)
	default:
		p.countBases(t)
	}
	return nil
}

// callNumbers returns numbers among which are all of a table's calls. A table with other numbers too is made dense, and they are its values.
func (p *plan) callNumbers(t *engine.Table) (_ []float64, err error) {
	c := numbersOf(t)
	if _, coded := c.packed.(*packed.Codes); coded {
		return p.palette.calls, nil
	}
	if c.packed != nil {
		c, err = p.in.expand(len(t.Rows), len(t.Columns), c.packed)
	}
	if c.giveTo(t); p.palette != nil {
		p.palette.decode(t.Values)
	}
	return t.Values, err
}

// copies counts the alleles of a call that are not the given one.
func (s callScheme) copies(number float64, reference byte) float64 {
	c, isCall := callOf(number)
	pair, known := s.alleles(c)
	if !isCall || !known {
		return math.NaN()
	}
	others := 0.0
	for _, allele := range pair {
		if allele != reference {
			others++
		}
	}
	return others
}

func (p *plan) countFounder(t *engine.Table, s callScheme) {
	partial := 0
	p.markers(t, false).recode(t, func(_ int, calls []float64) {
		for i, number := range calls {
			calls[i] = s.copies(number, s.founders[0])
			if math.IsNaN(calls[i]) && (number == call{'C'}.number() || number == call{'D'}.number()) {
				partial++
			}
		}
	})
	p.in.notef("read its letters as genotypes: 0, 1 or 2 copies of allele %c", s.founders[1])
	if partial > 0 {
		p.in.notef("took %s of C or D for missing, since each allows two genotypes", naming.Counted(partial, "call"))
	}
}

// alleleCounts counts one marker's alleles.
func alleleCounts(calls []float64) (counts [26]int, alleles int) {
	for _, number := range calls {
		c, isCall := callOf(number)
		if pair, known := (callScheme{}).alleles(c); isCall && known {
			counts[pair[0]-'A']++
			counts[pair[1]-'A']++
		}
	}
	for _, count := range counts {
		alleles += min(count, 1)
	}
	return counts, alleles
}

// biallelic returns the share of the first lines that have two alleles at most, as markers do and samples do not.
func (m markers) biallelic() float64 {
	looked, found, space := min(m.count, 50), 0, make([]float64, m.calls)
	for marker := range looked {
		if _, alleles := alleleCounts(m.read(space, marker)); alleles <= 2 {
			found++
		}
	}
	return float64(found) / float64(looked)
}

// countBases counts, at each marker, the alleles other than the first that HapMap lists, or else than the commonest.
func (p *plan) countBases(t *engine.Table) {
	lines, across := p.markers(t, false), p.markers(t, true)
	about, names, listed := &t.RowAnnotations, t.Rows, t.RowAnnotations.Field("alleles")
	if byRow, byColumn := lines.biallelic(), across.biallelic(); t.SamplesIn == engine.InRows ||
		t.SamplesIn == engine.UnknownAxis && (byColumn > byRow || byColumn == byRow && isSampleHeading(t.RowTitle)) {
		lines, about, names, listed = across, &t.ColumnAnnotations, t.Columns, nil
	}
	counted, multiallelic := engine.Field{Name: "counted", Values: make([]string, lines.count), Categorical: true}, 0
	lines.recode(t, func(marker int, calls []float64) {
		counts, alleles := alleleCounts(calls)
		reference := commonestAllele(counts)
		// A listed allele that no sample has may be that of the other strand.
		if listed != nil && listed.Values[marker] != "" {
			if first := listed.Values[marker][0]; first-'A' < 26 && (counts[first-'A'] > 0 || alleles < 2) {
				reference = first
			}
		}
		for letter, count := range counts {
			if count > 0 && byte('A'+letter) != reference {
				counted.Values[marker] += string(rune('A' + letter))
			}
		}
		if alleles > 2 {
			multiallelic++
		}
		for i, number := range calls {
			calls[i] = callScheme{}.copies(number, reference)
		}
	})
	if *about == nil {
		*about = &engine.Annotations{Source: p.in.name, IDs: names}
	}
	(*about).Fields = append((*about).Fields, counted)
	p.in.notef("read its letters as genotypes: 0, 1 or 2 copies of each marker's %s", map[bool]string{true: "rarer allele", false: "second allele"}[listed == nil])
	if multiallelic > 0 {
		p.in.notef("added up the other alleles of %s", naming.Counted(multiallelic, "multiallelic marker"))
	}
}

func commonestAllele(counts [26]int) byte {
	most := 0
	for letter, count := range counts {
		if count > counts[most] {
			most = letter
		}
	}
	return byte('A' + most)
}
