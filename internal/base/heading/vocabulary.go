package heading

import "strings"

// splitWords are written with a mark after their first letter, as in m/z, p-value and iBAQ.
var splitWords = []string{"mz", "pvalue", "pval", "padj", "qvalue", "qval", "sn", "ibaq", "kda"}

var statistics = map[string]Statistic{
	"total": Sum, "totals": Sum, "sum": Sum, "sums": Sum, "rowsum": Sum, "rowsums": Sum, "colsum": Sum, "colsums": Sum,
	"grandtotal": Sum, "all": Sum, "depth": Sum, "libsize": Sum, "lib": Sum, "library": Sum, "tic": Sum,
	"mean": Mean, "means": Mean, "average": Mean, "avg": Mean, "ave": Mean, "rowmean": Mean, "rowmeans": Mean, "median": Median,
	"sd": SD, "std": SD, "stdev": SD, "stddev": SD, "deviation": SD, "se": SE, "sem": SE, "var": Variance, "variance": Variance,
	"min": Least, "minimum": Least, "max": Greatest, "maximum": Greatest,
}

// vocabulary has the words that head columns about features. Those of kind Unknown count only beside another.
var vocabulary = func() map[string]Kind {
	all := make(map[string]Kind)
	for kind, words := range map[Kind]string{
		Unknown: `row rows column col gene genes transcript exon exonic feature features protein proteins compound metabolite probe snp
			marker variant otu asv taxon peak peaks ion ions sample samples group groups qc blank control controls ctrl case cases
			treated tumor tumour normal wt ko reference ref library of per in by across and the no num number numbers n id ids name
			base adj adjusted log log2 log10 abs raw norm normalised normalized grand overall standard effective eff exact
			neutral molecular mol monoisotopic accurate observed measured calc calculated theoretical precursor parent best
			sequence seq unique razor majority identified chromatographic drift delta error range value values val p q m z
			percent percentage pct ppm da sec seconds s mins minutes bp kb aa expression expr intensity abundance area height reads
			count counts signal noise ratio content time change fold ms ms1 ms2 spectrum spectra spectral scan scans fragment
			fragmentation dot reverse simple weighted matched presence isotope isotopic tracking annotation network correlation
			allele alleles minor call rate missing highest lowest distribution anova test angstrom 2 unit sigma list`,
		Ordinary: `length lengths len width size mass weight mw rt ri retention charge score scores start end stop pos position chr chrom
			chromosome strand gc cm mb maf af coverage cv rsd fc index idx rank fill similarity product quality qual frequency
			prevalence mz ccs mobility peptides peptide psms pep tss uid gi cid lod loq lloq uloq copies`,
		Property: `pvalue pval padj qvalue qval fdr logfc log2fc log2fold log2foldchange foldchange basemean aveexpr logcpm lfcse sn snr
			genelength retentiontime rettime molweight exactmass kda identifications gweight gorder`,
		FeatureProperty: `entrez entrezid entrezgene geneid taxid taxonid ncbi hgnc pubchem chebi mzmed mzmin mzmax rtmed rtmin rtmax
			npeaks pepmass`,
	} {
		for word := range strings.FieldsSeq(words) {
			all[word] = kind
		}
	}
	for word := range statistics {
		all[word] = Ordinary
	}
	return all
}()

var (
	// identifiesFeatures start the names of features' ids, such as "taxonomy_id".
	identifiesFeatures = setOf("entrez gene taxonomy tax ncbi alignment protein peptide compound metabolite feature probe transcript")

	labelWords = setOf("label labels class classes group groups grp condition batch plate block replicate rep injection run order")
	traitWords = setOf("sex gender age treatment status phenotype outcome disease diagnosis case control target response y type " +
		"subtype stage time timepoint visit day week dose site subject cohort")
	// besideLabels may stand beside a label's or a trait's word.
	besideLabels = setOf("sample samples id code no number factor")

	groupWords   = setOf("control ctrl case treated tumor tumour normal wt ko")
	summaryWords = setOf("total subtotal sum mean average avg median")
	controlWords = setOf("blank blanks blk empty negative neg positive control ctrl ntc water solvent buffer qc pool pooled mock standard")
)

func setOf(words string) map[string]bool {
	set := make(map[string]bool)
	for word := range strings.FieldsSeq(words) {
		set[word] = true
	}
	return set
}

var taxonomicRanks = map[string]string{
	"d": "domain", "k": "kingdom", "p": "phylum", "c": "class", "o": "order", "f": "family", "g": "genus", "s": "species", "t": "strain",
}

// Rank returns the rank of a clade whose name starts with a letter and two underscores, or "".
func Rank(letter string) string { return taxonomicRanks[letter] }
