package engine

import (
	"math"
	"slices"
	"strconv"

	"biview/internal/base/naming"
)

// genotypeCodes are what programs write for a missing genotype. Those marked true cannot be a
// value beside 0, 1 and 2, as a copy number of -1 or a score of 3 can.
var genotypeCodes = map[float64]bool{-1: false, 3: false, 5: false, 9: true, -9: true, 99: true, -99: true, 999: true, -999: true, -9999: true}

// loneCode returns the one usual code that is the only extreme of any feature outside 0 to 2, and the features that have it.
func (v *workingView) loneCode() (code float64, features []int) {
	for i, f := range v.features {
		for _, extreme := range [...]float64{f.least, f.most} {
			if extreme >= 0 && extreme <= 2 || math.IsInf(extreme, 0) {
				continue
			}
			if _, usual := genotypeCodes[extreme]; !usual || code != 0 && extreme != code {
				return 0, nil
			}
			code = extreme
		}
		if code != 0 && (f.least == code || f.most == code) {
			features = append(features, i)
		}
	}
	return code, features
}

// findGenotypeCode returns the one value of a view that lies outside 0 to 2, and the features that have it.
func (v *workingView) findGenotypeCode() (code float64, features []int) {
	code, features = v.loneCode()
	reachesTwo := slices.ContainsFunc(v.features, func(f featureSummary) bool { return f.most > 1 && f.most <= 2 })
	space := make([]float64, len(v.samples))
	for _, i := range features {
		for _, value := range v.asRead(i, space) {
			if value != code && !missing(value) && (value < 0 || value > 2) {
				return 0, nil
			}
			reachesTwo = reachesTwo || value > 1 && value <= 2
		}
	}
	// Without a 2, the coding is -1, 0 and 1.
	if !reachesTwo && !genotypeCodes[code] {
		return 0, nil
	}
	return code, features
}

// checkGenotypeCode makes a sure code for a missing genotype missing, and warns of a possible one.
func (v *workingView) checkGenotypeCode() {
	if v.table.Tidy == nil {
		return
	}
	code, features := v.findGenotypeCode()
	spelling := strconv.FormatFloat(code, 'f', -1, 64)
	if len(features) == 0 || v.keeps(spelling) {
		return
	}
	// One large value in one feature may be a count.
	sure := genotypeCodes[code] && (code < 0 || len(features) > 1)
	cells := v.countCode(code, features, sure)
	if sure {
		v.log.warnf("%s: took %s for a missing genotype in %s, since all other values are from 0 to 2; if it is a value, give --keep=%[2]s",
			v.table.Source, spelling, naming.Counted(cells, "cell"))
		return
	}
	setting := v.role + spelling
	v.log.concern(Misread, v.table.Source+": all values are from 0 to 2 but for "+spelling+" in "+naming.Counted(cells, "cell")+
		"; if these are genotypes and it means missing, give --na "+setting+", and if it is a value, --keep "+setting, Setting{"na", setting})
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
