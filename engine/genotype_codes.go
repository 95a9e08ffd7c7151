package engine

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"biview/internal/base/naming"
)

// coding is the least and the greatest of the numbers that stand for genotypes.
type coding struct{ least, most float64 }

// codings are copies of an allele, rrBLUP's -1, 0 and 1, and R/qtl's 1, 2 and 3. Of two that fit, the earlier is the likelier.
var codings = []coding{{0, 2}, {-1, 1}, {1, 3}}

func (c coding) holds(value float64) bool {
	return missing(value) || value >= c.least && value <= c.most
}

func (c coding) String() string { return fmt.Sprintf("from %g to %g", c.least, c.most) }

// genotypeCodes are what programs write for a missing genotype. Those marked true cannot be a
// value beside a coding's, as a copy number of -1 or a score of 3 can.
var genotypeCodes = map[float64]bool{
	-1: false, 3: false, 5: false, 9: true, -9: true, 99: true, -99: true, 999: true, -999: true, 9999: true, -9999: true,
	127: true, -127: true, -128: true, 255: true,
}

// exceeds reports whether a feature has values outside the coding.
func (c coding) exceeds(f featureSummary) bool { return !c.holds(f.least) || !c.holds(f.most) }

// loneCode returns the value outside a coding, if a view has only one, and the features that have it.
func (v *workingView) loneCode(c coding) (code float64, features []int) {
	space, found, varies := make([]float64, len(v.samples)), false, false
	for i, f := range v.features {
		if !c.exceeds(f) {
			varies = varies || f.least < f.most
			continue
		}
		features = append(features, i)
		for _, value := range v.asRead(i, space) {
			switch {
			case c.holds(value):
				varies = varies || math.Abs(value) > 0
			case found && value != code:
				return 0, nil
			default:
				code, found = value, true
			}
		}
	}
	// Beside nothing but zeros, 100 or 255 means present.
	if !varies {
		return 0, nil
	}
	return code, features
}

// findGenotypeCode returns the one value of a view that lies outside a coding, and the features that have it.
func (v *workingView) findGenotypeCode() (c coding, code float64, features []int) {
	if slices.ContainsFunc(codings, func(c coding) bool { return !slices.ContainsFunc(v.features, c.exceeds) }) {
		return c, 0, nil
	}
	for _, c := range codings {
		code, features := v.loneCode(c)
		// Any other whole number may be a code if it recurs, and a gap parts it from the genotypes.
		apart := len(features) > 1 && code == math.Trunc(code) && (code < c.least-1 || code > c.most+1)
		if _, usual := genotypeCodes[code]; usual || apart {
			return c, code, features
		}
	}
	return c, 0, nil
}

// checkGenotypeCode makes a sure code for a missing genotype missing, and warns of a possible one.
func (v *workingView) checkGenotypeCode() {
	if v.table.Tidy == nil {
		return
	}
	v.warnOfAllelePairs()
	c, code, features := v.findGenotypeCode()
	spelling := strconv.FormatFloat(code, 'f', -1, 64)
	if len(features) == 0 || v.keeps(spelling) {
		return
	}
	// One large value in one feature may be a count.
	sure := genotypeCodes[code] && (code < 0 || len(features) > 1)
	cells := naming.Counted(v.countCode(code, features, sure), "cell")
	if sure {
		v.log.warnf("%s: took %s for a missing genotype in %s, since all other values are %s; if it is a value, give --keep=%[2]s", v.table.Source, spelling, cells, c)
		return
	}
	setting := v.role + spelling
	v.log.concern(Misread, fmt.Sprintf("%s: all values are %s but for %s in %s; if these are genotypes and it means missing, give --na %s, and if it is a value, --keep %[5]s",
		v.table.Source, c, spelling, cells, setting), Setting{"na", setting})
}

// warnOfAllelePairs knows genotypes whose two alleles are written as digits. As numbers, 12 is not halfway from 11 to 22.
func (v *workingView) warnOfAllelePairs() {
	space, mixed := make([]float64, len(v.samples)), false
	for i := range v.features {
		for _, value := range v.asRead(i, space) {
			if !missing(value) && !slices.Contains([]float64{0, 11, 12, 21, 22}, value) {
				return
			}
			mixed = mixed || value == 12 || value == 21
		}
	}
	if mixed && !v.keeps("12") {
		v.log.concern(Misread, v.table.Source+": its values are like 11, 12 and 22; if these are pairs of alleles, "+
			"write them as AA, AB and BB, or as 0, 1 and 2, and if they are numbers, give --keep "+v.role+"12")
	}
}

// countCode counts the cells of some features that hold a code, and may make them missing.
func (v *workingView) countCode(code float64, features []int, hide bool) (cells int) {
	space := make([]float64, len(v.samples))
	for _, i := range features {
		values := v.asRead(i, space)
		for s, value := range values {
			if value != code {
				continue
			}
			if cells++; hide {
				values[s] = math.NaN()
			}
		}
		if hide {
			v.features[i] = summarise(values)
		}
	}
	if hide && v.packed != nil {
		v.packed, _ = v.packed.Hidden(code)
	}
	return cells
}
