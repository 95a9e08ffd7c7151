package heading

import (
	"slices"
	"strings"
)

// usualQuantities are what tools write beside a sample's name. Of several, the earliest is the one to analyse:
// counts before shares of them, and otherwise normalised values before raw ones.
var usualQuantities = []string{
	"lfq intensity", "max lfq intensity", "reporter intensity corrected", "abundances normalized", "normalised abundance",
	"normalized abundance", "normalized area", "norm area", "peak area", "area", "intensity", "avg signal", "signal",
	"num", "normalized count", "normalized counts", "count", "counts", "raw count", "raw counts", "read count", "expected count",
	"est counts", "num reads", "reads", "abundance", "abundance rpks", "abundance cpm", "abundance relab", "raw abundance", "quantity",
	"tpm", "cpm", "fpkm", "rpkm", "scaled estimate", "avg beta", "beta value", "beta", "ratio h l normalized", "ratio h l",
	"reporter intensity", "ibaq", "peak height", "height", "frac", "fraction", "percent", "relative abundance", "value", "expression",
	"mean", "average", "avg", "median",
}

// otherQuantities accompany a measurement, and are never taken unasked.
var otherQuantities = []string{
	"peptides", "unique peptides", "razor unique peptides", "ms ms count", "spectral count", "sequence coverage", "coverage",
	"detection pval", "detection pvalue", "detection", "pvalue", "pval", "qvalue", "call", "flag", "flags", "sd", "se", "stderr",
	"bead stderr", "avg nbeads", "rt", "peak rt", "mz", "peak mz", "length", "effective length", "stdev", "std", "sem",
	"conf lo", "conf hi", "covered fraction", "covered bases",
}

// Quantity rates what stands round a sample's name, such as "LFQ intensity " or "_frac". The rank is 0 for the
// most usual quantity, and -1 for one that is unknown or no measurement. Other words, such as a file's ending, may come before or after.
func Quantity(affix string) (rank int, known bool) {
	phrase, longest := " "+strings.Join(Words(affix), " ")+" ", 0
	rank = -1
	for i, quantity := range slices.Concat(usualQuantities, otherQuantities) {
		if len(quantity) > longest && strings.Contains(phrase, " "+quantity+" ") {
			if longest, rank = len(quantity), i; i >= len(usualQuantities) {
				rank = -1
			}
		}
	}
	return rank, longest > 0
}

// IsQuantity reports whether an affix is a known quantity and nothing else.
func IsQuantity(affix string) bool {
	phrase := strings.Join(Words(affix), " ")
	return slices.Contains(usualQuantities, phrase) || slices.Contains(otherQuantities, phrase)
}
