package loaders

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"biview/engine"
)

func picking(pick string) Options    { return Options{Tidy: &engine.TidyOptions{Pick: pick}} }
func keeping(keep ...string) Options { return Options{Tidy: &engine.TidyOptions{Keep: keep}} }

// tidied asks for tidying in the cases that do not say how.
func tidied(cases []fileCase) []fileCase {
	cases = slices.Clone(cases)
	for i := range cases {
		if cases[i].options.Tidy == nil {
			cases[i].options.Tidy = &engine.TidyOptions{}
		}
	}
	return cases
}

const (
	hapMapHeader      = "rs#,alleles,chrom,pos,strand,assembly#,center,protLSID,assayLSID,panelLSID,QCcode,p,q,r\n"
	hapMapAbout       = " strand=+ assembly#= center= protLSID= assayLSID= panelLSID= QCcode="
	crossFile         = "bp,id,sex,m1,m2,m3,m4\n,,,1,1,2,X\n,,,0,5.5,0,3\n101.5,7,f,A,H,B,C\n-,8,m,H,-,A,A\n"
	mothurFile        = "label,Group,numOtus,O1,O2,O3\nunique,p,3,1,2,3\nunique,q,3,4,5,6\nlabel,Group,numOtus,T1,T2\n0.03,p,2,3,3\n0.03,q,2,9,6\n"
	damagedMothurFile = "label,Group,numOtus,O1\n0.3,p,1,1\n0.03,q,1,2\n0.03,r,1,3\n"
	sparseCounts      = "sample,taxon,count\np,a,1\np,b,5\nq,a,2\n"
)

var toolTables = []fileCase{
	{name: "HapMap", content: hapMapHeader + "s,G/A,1,5,+,NA,NA,NA,NA,NA,NA,AA,NN,AG\n", notice: "second allele",
		want: "s × p|q|r = [2 NaN 1] in columns; rows: alleles=G/A chr=1 pos=5" + hapMapAbout + " counted=A"},
	{name: "HapMap with three alleles", content: hapMapHeader + "s,A/C/T,1,5,+,NA,NA,NA,NA,NA,NA,M,Y,A\n", notice: "1 multiallelic marker",
		want: "s × p|q|r = [1 2 0] in columns; rows: alleles=A/C/T chr=1 pos=5" + hapMapAbout + " counted=CT"},
	{name: "HapMap in numbers", content: hapMapHeader + "s,G/A,1,5,+,NA,NA,NA,NA,NA,NA,0,1,2\n",
		want: "s × p|q|r = [0 1 2] in columns; rows: alleles=G/A chr=1 pos=5" + hapMapAbout},
	{name: "a number among calls", content: hapMapHeader + "s,G/A,1,5,+,NA,NA,NA,NA,NA,NA,AA,-9,AG\n", fails: `column "q" has the number -9`},
	{name: "letters of no scheme", content: hapMapHeader + "s,G/A,1,5,+,NA,NA,NA,NA,NA,NA,AA,QZ,AG\n", fails: "the letters AGQZ"},
	{name: "yes and no", content: "id,a,b,c,d,e\np,Y,N,Y,N,1.5\nq,N,N,Y,Y,2\n", want: "p|q × e = [1.5 2]; rows: a=Y|N b=N|N c=Y|Y d=N|Y", notice: "4 text columns"},
	{name: "R/qtl", content: crossFile, notice: "1 call of C or D",
		want: "7|8 × m1|m2|m3|m4 = [0 1 2 NaN 1 NaN 0 0] in rows; rows: bp=101.5| sex=f|m; columns: chr=1|1|2|X cM=0|5.5|0|3"},
	{name: "R/qtl's phenotypes", content: crossFile, options: picking("phenotypes"), want: "bp × 7|8 = [101.5 NaN] in columns; columns: sex=f|m", notice: "1 phenotype"},
	{name: "R/qtl, rotated, with ids first", content: "id,,7,8,9,10,11\nm,1,A,H,B,-,A\n", want: "m × 7|8|9|10|11 = [0 1 2 NaN 0] in columns; rows: chr=1", notice: "R/qtl"},

	{name: "mothur", content: mothurFile, fails: `labels "unique", "0.03"`},
	{name: "mothur's first label", content: mothurFile, options: picking("unique"), notice: `set aside "0.03"`,
		want: "p|q × O1|O2|O3 = [1 2 3 4 5 6] in rows; rows: label=unique|unique numOtus=3|3"},
	{name: "mothur's narrower label", content: mothurFile, options: picking("0.03"), notice: `set aside "unique"`,
		want: "p|q × T1|T2 = [3 3 9 6] in rows; rows: label=0.03|0.03 numOtus=2|2"},
	{name: "mothur, reordered", content: "Group,numOtus,label,O1\np,1,a,4\np,1,b,5\n", options: picking("b"), notice: `set aside "a"`,
		want: "p × O1 = [5] in rows; rows: numOtus=1 label=b"},
	{name: "mothur, reversed", content: "O2,O1,numOtus,Group,label\n1,2,2,p,a\nT1,numOtus,Group,label\n3,1,p,b\n", options: picking("a"), notice: `set aside "b"`,
		want: "p × O2|O1 = [1 2] in rows; rows: numOtus=2 label=a"},
	{name: "mothur, with a damaged label", content: damagedMothurFile, fails: `line 2: the label is "0.3" and not "0.03" as on line 3`},
	{name: "mothur, less a damaged label", content: damagedMothurFile, options: picking("0.03"), notice: `1 group with no row labelled "0.03": "p"`,
		want: "q|r × O1 = [2 3] in rows; rows: label=0.03|0.03 numOtus=1|1"},
	{name: "mothur, whatever the label", content: damagedMothurFile, options: picking("all"), notice: "every label",
		want: "p|q|r × O1 = [1 2 3] in rows; rows: label=0.3|0.03|0.03 numOtus=1|1|1"},
	{name: "mothur, with a label spelled twice", content: "label,Group,numOtus,O1\n0.1,p,1,4\n0.10,q,1,5\n", want: "p|q × O1 = [4 5] in rows; rows: label=0.1|0.10 numOtus=1|1"},
	{name: "mothur, through R", content: ",label,Group,numOtus,O1\n1,a,p,1,4\n2,a,q,1,5\n", want: "p|q × O1 = [4 5] in rows; rows: column 1=1|2 label=a|a numOtus=1|1"},
	{name: "a stray letter", content: "snp,p,q,r,s\none,A,H,B,X\ntwo,B,B,A,H\n", fails: "the letters ABHX"},
	{name: "Perseus", content: tabs("p¦q¦Protein\n#!{Type}E¦E¦T\n1.5¦2.5¦A\n3.5¦4.5¦B\n"), want: "A|B × p|q = [1.5 2.5 3.5 4.5]", notice: `"Protein"`},
	{name: "mothur's words in another table", content: "id,group,label,number\np,1,2,3\n", want: "p × group|label|number = [1 2 3]"},
	{name: "Illumina's no call", content: "snp,p,q,r,s\none,AA,AB,BB,NC\ntwo,NC,BB,AA,AB\n", notice: "as genotypes",
		want: "one|two × p|q|r|s = [0 1 2 NaN NaN 2 0 1]"},

	{name: "long, with annotations", content: "gene,chr,sample,diet,value\na,1,p,oil,0.5\nb,2,p,oil,1\na,1,q,oats,2\nb,2,q,oats,NA\n", notice: "long table",
		want: "a|b × p|q = [0.5 2 1 NaN] in columns; rows: chr=1|2; columns: diet=oil|oats"},
	{name: "long, with units and a total", content: "sample,gene,value\n,,mg\np,a,1\np,b,2\nq,a,3\nq,b,4\nTotal,,10\n", notice: "skipped 2 rows",
		want: "a|b × p|q = [1 3 2 4] in columns"},
	{name: "calls before the ids", content: "p,q,r,s,snp\nAA,AG,GG,GG,one\nCC,CC,CT,CC,two\n", notice: "rarer allele",
		want: "one|two × p|q|r|s = [2 1 0 0 0 0 1 0]; rows: counted=A|T"},
	{name: "long, of calls", content: "marker,sample,genotype,GQ\na,p,AA,30\na,q,AG,41\nb,p,--,2\nb,q,CC,57\n", notice: "as genotypes",
		want: "a|b × p|q = [0 1 NaN 0] in columns; rows: counted=G|"},
	{name: "long, of calls and dosages", content: "marker,sample,genotype,dosage\na,p,AA,0.1\na,q,AG,1\nb,p,CT,0.9\nb,q,CC,0\n", notice: `"dosage"`,
		want: "a|b × p|q = [0.1 1 0.9 0] in columns"},
	{name: "Illumina's final report", content: "SNP Name,Sample ID,Allele1 - AB,Allele2 - AB,GC Score\na,p,A,A,0.9\na,q,B,B,0.8\nb,p,B,B,0.7\nb,q,A,A,0.6\n", fails: "join the two alleles"},
	{name: "long, with counts of beads", content: "sample,analyte,result,count\np,a,1.5,50\np,b,2.5,61\nq,a,3.5,72\nq,b,4.5,83\n", fails: `columns "result", "count"; choose`},
	{name: "long, with a cell twice", content: "sample,gene,value\np,a,1\np,b,1\nq,a,2\np,a,3\n", fails: `line 5: "a" of "p" was already given on line 2`},
	{name: "long, with two values", content: "sample,gene,u,v\np,a,1,5\np,b,2,6\nq,a,3,7\nq,b,4,8\n", fails: "choose one with --value-column"},
	{name: "long, with the value chosen", content: "sample,gene,u,v\np,a,1,5\np,b,2,6\nq,a,3,7\nq,b,4,8\n", options: Options{ValueColumn: "v"},
		want: "a|b × p|q = [5 7 6 8] in columns", notice: `set aside 1 other column: "u"`},
	{name: "long, by the columns chosen", content: "u,v,w\n1,1,5\n1,2,6\n", options: Options{IDColumns: []string{"u", "v"}}, want: "1 × 1|2 = [5 6]", notice: "long table"},
	{name: "counts with no zeros", content: sparseCounts, fails: "--pick zeros or --pick missing"},
	{name: "zeros left out", content: sparseCounts, options: picking("zeros"), want: "a|b × p|q = [1 2 5 0] in columns", notice: "1 cell with no row for zeros"},
	{name: "gaps left out", content: sparseCounts, options: picking("missing"), want: "a|b × p|q = [1 2 5 NaN] in columns", notice: "for missing"},
	{name: "a wide table with a column of genes", content: "sample,gene,a\np,TP53,1\nq,TP53,2\nr,KRAS,3\n", want: "p|q|r × a = [1 2 3]; rows: gene=TP53|TP53|KRAS", notice: "text column"},

	{name: "lists among numbers", content: "Protein IDs,Peptides,Peptide IDs,Q-value,MS/MS IDs,p1\nA,2,7,0,1,5\nB,3,8;9,0,2,6\n", notice: "describing the features",
		want: "A|B × p1 = [5 6] in columns; rows: Peptides=2|3 Peptide IDs=7|8;9 Q-value=0|0 MS/MS IDs=1|2"},
	{name: "XCMS", content: ",mzmed,rtmed,npeaks,KO,ko15\nF1,200.1,2525.5,4,3,45.5\n", notice: `"KO"`,
		want: "F1 × ko15 = [45.5] in columns; rows: mzmed=200.1 rtmed=2525.5 npeaks=4 KO=3"},
	{name: "GTDB", content: "clade_name,p\nd__A,100\nd__A;p__B,40\n", want: "d__A|d__A;p__B × p = [100 40] in columns; rows: rank=domain|phylum"},
	{name: "words for missing", content: "id,a,b\np,1,Unknown\nq,[Not Available],2\nr,3,4\n", want: "p|q|r × a|b = [1 NaN NaN 2 3 4]", notice: `read "Unknown", "[Not Available]" as missing`},
	{name: "PLINK's -9", content: "FID IID a\nf p -9\nf q 2\n", want: "p|q × a = [NaN 2] in rows; rows: FID=f|f", notice: "-9 as missing"},
	{name: "a real -9", content: "FID IID a\nf p -9\nf q 2\n", options: keeping("-9"), want: "p|q × a = [-9 2] in rows; rows: FID=f|f"},
	{name: "traw", content: tabs("CHR¦SNP¦(C)M¦POS¦COUNTED¦ALT¦7_p_1¦q_2_q_2\n1¦s¦0¦5¦A¦G¦2¦0\n"),
		want: "s × 7_p_1|q_2_q_2 = [2 0] in columns; rows: chr=1 (C)M=0 pos=5 COUNTED=A ALT=G; columns: IID=p_1|q_2"},
	{name: "a code in a format of its own", content: vcfStart + tabs("1¦5¦s¦A¦G¦.¦.¦.¦GT¦0/0¦0/1¦1/1\n"), options: Options{NA: []string{"0"}, Header: WithHeader},
		want: "s × p|q|r = [NaN 1 2] in columns; rows: chr=1 pos=5 ref=A alt=G filter=.", notice: "--header has no effect"},
}

func TestWhatToolsWrite(t *testing.T) { check(t, ReadTable, showTable, tidied(toolTables)) }

func TestTidyingLeavesCleanTablesAsTheyAre(t *testing.T) {
	for _, c := range slices.Concat(sameAsClean, tableContents) {
		path := write(t, t.TempDir(), "f", c.content)
		want, wantErr := ReadTable(t.Context(), path, c.options)
		c.options.Tidy = &engine.TidyOptions{}
		got, err := ReadTable(t.Context(), path, c.options)
		if (err == nil) != (wantErr == nil) || err == nil && fmt.Sprint(got.Rows, got.Columns, got.Values) != fmt.Sprint(want.Rows, want.Columns, want.Values) {
			t.Errorf("%s: got %v, %v", c.name, got, err)
		}
	}
}

func knowing(ids ...string) Options { return Options{KnownIDs: ids} }

var sampleTables = []fileCase{
	{name: "INSDC and TCGA", content: "id,age,sex\np,not collected,[Unknown]\nq,30,unknown\nr,41,missing: control sample\ns,Unknown,F\nt,5,F\n",
		want: "p|q|r|s|t: age=|30|41||5 sex=|unknown||F|F", notice: `"[Unknown]", "missing: control sample", "not collected"`},
	{name: "other spellings", content: "id,sex\np,not-collected\nq,Missing data\nr,F\n", want: "p|q|r: sex=||F", notice: "as missing"},
	{name: "words that are classes", content: "id,stage,continent\np,not applicable,NA\nq,II,EU\n", options: keeping("Not applicable", "NA"),
		want: "p|q: stage=not applicable|II continent=NA|EU"},
	{name: "cBioPortal", content: tabs("#Sample¦Age¦Grade\n#The sample¦In years¦From 1\n#STRING¦NUMBER¦STRING\n#1¦1¦1\nSAMPLE_ID¦AGE¦GRADE\np¦30¦2\n"),
		want: "p: AGE=30 GRADE=2; labels: GRADE"},
	{name: "QIIME's short rows and comments", content: tabs("sample-id¦a¦b¦c\n# note\n#p¦1¦2¦3\nq¦1\nr¦2\n"), want: "q|r: a=1|2 b=| c=|"},
	{name: "QIIME's schemes", content: tabs("id¦a¦b\n#q2:missing¦INSDC:missing¦no-missing\np¦missing¦missing\nq¦x¦y\n"), want: "p|q: a=|x b=missing|y", notice: "as missing"},
	{name: "families of their own", content: "7 p 0.5\n3 q -9\n", options: knowing("p", "q"), want: "p|q: column 3=0.5|", notice: "PLINK's family"},
	{name: "a comment as wide as PLINK's rows", content: "# my own covariates\n7 p 0.5\n3 q 1\n", options: knowing("p", "q"), want: "p|q: column 3=0.5|1", notice: "PLINK's family"},
	{name: "a comment a word shorter", content: "# my covariates\n7 p 0.5\n3 q 1\n", options: knowing("p", "q"), want: "p|q: column 3=0.5|1", notice: "PLINK's family"},
	{name: "a title as wide as PLINK's rows", content: "My own covariates\n7 p 0.5\n3 q 1\n", options: knowing("p", "q"), fails: "or is a title above PLINK's"},
	{name: "a title said to be no header", content: "My own covariates\n7 p 0.5\n3 q 1\n", options: Options{KnownIDs: []string{"p", "q"}, Header: WithoutHeader},
		want: "p|q: column 3=0.5|1", notice: "skipped 1 line"},
	{name: "a header with the ids second", content: "plate proband age\n7 p 0.5\n3 q 1\n", options: knowing("p", "q"), want: "p|q: plate=7|3 age=0.5|1", notice: "proband"},
	{name: "PLINK's rows ending in tabs", content: "7 p 0.5\t\n3 q 1\t\n", options: knowing("p", "q"), want: "p|q: column 3=0.5|1", notice: "PLINK's family"},
	{name: "a .fam file", content: "f p 0 0 1 2\nf q p 0 0 -9\n", options: knowing("p", "q"), want: "p|q: PAT=|p MAT=| SEX=1| PHENOTYPE=2|; labels: PAT; labels: MAT", notice: "PLINK's family"},
	{name: "ids in both columns", content: "2 1 0.5\n1 2 0.25\n", options: knowing("1", "2"), fails: "both of its first two columns"},
	{name: "ids first, with no header", content: "p 7 0.5\nq 3 1\n", options: knowing("p", "q"), want: "p|q: column 2=7|3 column 3=0.5|1", notice: "--header yes"},
	{name: "numbers said to be text", content: "id,plate\np,1\n", options: Options{TextColumns: []string{"plate"}}, want: "p: plate=1; labels: plate"},
}

func TestSampleTablesAsToolsWriteThem(t *testing.T) {
	check(t, ReadAnnotations, showAnnotations, tidied(sampleTables))
}

func TestAReadyTableLosesItsCountersAndTotals(t *testing.T) {
	content := "id,Total,a,b,c,d\ng,10,1,2,3,4\nh,14,5,4,3,2\n__no_feature,36,9,9,9,9\n"
	got := must(ReadTensor(t.Context(), write(t, t.TempDir(), "f", content), keeping()))
	if ways := fmt.Sprint(got.Ways); ways != "[{rows [g h]} {columns [a b c d]}]" || len(got.Notices) != 2 {
		t.Errorf("got %s, and was told %q", ways, got.Notices)
	}
}

func TestOneRankOrTheStrataCanBePicked(t *testing.T) {
	y := madeUp("M", 6, logScale).text(",")
	clades := madeUp("G", 5, counts).withFeatures("UNCLASSIFIED", "d__A", "d__A;p__B", "d__A;p__B;s__C", "d__A;p__D").text("\t")
	strata := withStrata(madeUp("G", 2, counts), "|g__A", "|unclassified").text("\t")
	for _, c := range []struct{ x, pick, want, says string }{
		{clades, "", "d__A d__A;p__B d__A;p__B;s__C d__A;p__D", "the clades are of 3 ranks"},
		{clades, "phylum", "d__A;p__B d__A;p__D", "of other ranks"},
		{strata, "strata", "G1|g__A G1|unclassified G2|g__A G2|unclassified", "summing strata"},
	} {
		d, said, err := prepared(t, c.x, y, &engine.TidyOptions{Pick: c.pick})
		if err != nil || strings.Join(d.X.Features, " ") != c.want || !strings.Contains(said, c.says) {
			t.Errorf("%s: got %v, and was told %s", c.pick, err, said)
		}
	}
}
