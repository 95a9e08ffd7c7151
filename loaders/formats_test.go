package loaders

import "testing"

const (
	vcfStart = "##fileformat=VCFv4.2\n##note=\"odd\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\tp\tq\tr\n"
	geoStart = "!Series_title\t\"A study\"\n\n!Sample_title\t\"one\"\t\"two\"\n!Sample_type\t\"RNA\"\t\"RNA\"\n" +
		"!Sample_characteristics_ch1\t\"age: 30\"\t\"sex: F\"\n!Sample_characteristics_ch1\t\"sex: M\"\t\"\"\n" +
		"!series_matrix_table_begin\n\"ID_REF\"\t\"GSM1\"\t\"GSM2\"\n"
	// The bytes of variant 1 hold, from the lowest bits up, the codes 00 01 10 11 and 10.
	bedBytes = "\x6c\x1b\x01" + "\xe4\x02" + "\xff\x00"
)

var plinkFiles = map[string]string{
	"g.bim": "1\trs1\t0\t100\tA\tG\nX\t.\t0\t200\tT\tC\n",
	"g.fam": "f a 0 0 1 -9\nf b 0 0 2 1\nf c a b 0 2\ng d 0 0 1 1\nh e 0 0 1 1\n",
}

var fieldFormats = []fileCase{
	{name: "Matrix eQTL", content: tabs("snpid¦p¦q\r\nrs1¦0¦NA\r\n"), want: "rs1 × p|q = [0 NaN] in columns"},
	{name: "phenotype BED", content: tabs("#Chr¦start¦end¦ID¦p¦q\n1¦99¦100¦g¦0.5¦-1\nX¦0¦7¦h¦2¦3\n"),
		want: "g|h × p|q = [0.5 -1 2 3] in columns; rows: chr=1|X start=100|1 end=100|7"},
	{name: "QTLtools BED", content: tabs("#Chr¦start¦end¦pid¦gid¦strand¦p¦q\n1¦99¦100¦g¦7¦-¦0.5¦-1\n"),
		want: "g × p|q = [0.5 -1] in columns; rows: chr=1 start=100 end=100 gid=7 strand=-"},
	{name: "GCT 1.2", content: tabs("#1.2\n2¦2\nName¦Description¦p¦q\n11¦5¦1¦\n12¦na¦3¦4\n"), want: "11|12 × p|q = [1 NaN 3 4] in columns; rows: Description=5|"},
	{name: "GCT 1.3", content: tabs("#1.3¦¦¦\n1¦2¦1¦2\nid¦entrez¦p¦q\ndose¦na¦10¦-666\ncell¦na¦A¦B\ng¦-666¦1¦2\n"),
		want: "g × p|q = [1 2] in columns; rows: entrez=; columns: dose=10| cell=A|B"},
	{name: "GCT 1.3, bare", content: tabs("#1.3\n1¦2¦0¦0\nid¦p¦q\ng¦1¦2\n"), want: "g × p|q = [1 2] in columns"},
	{name: "GCT cut short", content: tabs("#1.2\n3¦1\nName¦Description¦p\ng¦x¦1\n"), fails: "line 4: the file ends after 1 row, but line 2 calls for 3"},
	{name: "GCT too wide", content: tabs("#1.2\n1¦1\nName¦Description¦p¦q\ng¦x¦1¦2\n"), fails: "line 3: the header has 4 cells, but line 2 calls for 3"},
	{name: "GEO", content: geoStart + tabs("\"7\"¦1.5¦null\n!series_matrix_table_end\n"),
		want: "7 × GSM1|GSM2 = [1.5 NaN] in columns; columns: title=one|two age=30| sex=M|F"},
	{name: "GEO cut short", content: geoStart + tabs("\"7\"¦1.5¦2\n"), fails: "line 9: the file ends before !series_matrix_table_end"},
	{name: "GEO without values", content: geoStart + "!series_matrix_table_end\n", fails: "supplementary files"},
	{name: "QIIME table", content: tabs("# Constructed from biom file\n#OTU ID¦1¦2¦taxonomy\n44¦0.0¦3.0¦k__A; p__B\n"),
		want: "44 × 1|2 = [0 3] in columns; rows: taxonomy=k__A; p__B", notice: "1 text column"},
	{name: "QIIME metadata", content: tabs("sample-id¦plate¦ph\n#q2:types¦categorical¦numeric\n#old¦1¦2\np¦3¦7.5\n"), want: "p × ph = [7.5] in rows; rows: plate=3"},
	{name: "MetaPhlAn", content: tabs("#mpa_v30\nclade_name¦NCBI_tax_id¦p¦q\nk__A¦2¦100¦100\nk__A|p__B¦2|7¦40¦0\n"),
		want: "k__A|k__A|p__B × p|q = [100 100 40 0] in columns; rows: NCBI_tax_id=2|2|7 rank=kingdom|phylum", notice: "of 2 ranks"},
	{name: "featureCounts", content: tabs("# Program:featureCounts; Command:\"featureCounts\"\nGeneid¦Chr¦Start¦End¦Strand¦Length¦a.bam\n" +
		"g¦X;X;Y¦30;10;1¦40;20;99¦+;+;+¦22¦5\nh¦1¦7¦9¦-¦3¦0\n"),
		want: "g|h × a.bam = [5 0] in columns; rows: chr=X|1 start=10|7 end=40|9 Strand=+|- Length=22|3"},

	{name: "VCF genotypes", content: vcfStart + tabs("1¦5¦rs1¦A¦G¦.¦PASS¦.¦GT:DP¦0/0:9¦0|1¦1/1:.\n2¦6¦.¦C¦T¦.¦.¦.¦GT¦./.¦1¦./1\n"),
		want: "rs1|2:6:C:T × p|q|r = [0 1 2 NaN 1 NaN] in columns; rows: chr=1|2 pos=5|6 ref=A|C alt=G|T filter=PASS|."},
	{name: "VCF dosages", content: vcfStart + tabs("1¦5¦rs1¦A¦G¦.¦PASS¦.¦GT:DS¦0/0:0.25¦0/1:.¦1/1\n1¦6¦rs2¦A¦G¦.¦PASS¦.¦DS¦.¦.5¦2\n"),
		want: "rs1|rs2 × p|q|r = [0.25 1 2 NaN 0.5 2] in columns; rows: chr=1|1 pos=5|6 ref=A|A alt=G|G filter=PASS|PASS", notice: "dosages (DS) for 2 of 2"},
	{name: "VCF with several alleles", content: vcfStart + tabs("1¦5¦rs1¦A¦G,T¦.¦q10¦.¦GT:DS¦1/2¦|0|10¦0/2:0.25,1\n"),
		want: "rs1 × p|q|r = [2 1 1.25] in columns; rows: chr=1 pos=5 ref=A alt=G,T filter=q10", notice: "1 multiallelic variant\nf: kept 1 variant whose FILTER"},
	{name: "VCF cut short", content: vcfStart + tabs("1¦5¦rs1¦A¦G¦.¦.¦.¦GT¦0/0¦0/1\n"), fails: "line 4: 11 cells where the #CHROM line has 12"},
	{name: "VCF cut in a genotype", content: vcfStart + tabs("1¦5¦rs1¦A¦G¦.¦.¦.¦GT¦0/0¦0/1¦1/"), fails: `line 4, column 12 ("r"): "1/" does not fit`},
	{name: "VCF of likelihoods", content: vcfStart + tabs("1¦5¦rs1¦A¦G¦.¦.¦.¦PL¦0¦0¦0\n"), fails: "neither dosages (DS) nor genotypes (GT)"},
	{name: "VCF of sites", content: tabs("##fileformat=VCFv4.2\n#CHROM¦POS¦ID¦REF¦ALT¦QUAL¦FILTER¦INFO\n"), fails: "no samples"},

	{name: "PLINK raw", content: "FID IID PAT MAT SEX PHENOTYPE rs1_A rs2_G\n7 1 0 0 0 -9 0 NA\n7 2 1 0 2 1.5 2 1\n",
		want: "1|2 × rs1_A|rs2_G = [0 NaN 2 1] in rows; rows: FID=7|7 PAT=|1 MAT=| SEX=|2 PHENOTYPE=|1.5"},
	{name: "PLINK phenotypes", content: "#FID IID height\nf 1 1.5\ng 1 1.75\n", want: "f_1|g_1 × height = [1.5 1.75] in rows; rows: FID=f|g", notice: "FID_IID"},
	{name: "PLINK traw", content: tabs("CHR¦SNP¦(C)M¦POS¦COUNTED¦ALT¦0_p\n1¦rs1¦0¦5¦A¦G¦2\n"), want: "rs1 × 0_p = [2] in columns; rows: chr=1 (C)M=0 pos=5 COUNTED=A ALT=G"},
	{name: "PLINK bed", file: "g.bed", content: bedBytes, beside: plinkFiles,
		want: "rs1|X:200:C:T × a|b|c|d|e = [2 NaN 1 0 1 0 0 0 0 2] in columns; rows: chr=1|X pos=100|200 counted=A|T other=G|C; " +
			"columns: FID=f|f|f|g|h PAT=||a|| MAT=||b|| SEX=1|2||1|1 PHENOTYPE=|1|2|1|1"},
	{name: "PLINK bed cut short", file: "g.bed", content: bedBytes[:6], beside: plinkFiles, fails: "take 7 bytes, but this file is shorter"},
	{name: "PLINK bed too long", file: "g.bed", content: bedBytes + "\x00", beside: plinkFiles, fails: "is longer"},
	{name: "PLINK bed alone", file: "g.bed", content: bedBytes, fails: "needs g.fam beside it"},

	{name: "Cell Ranger", file: "GSM1_matrix.mtx.gz", content: gzipped("%%MatrixMarket matrix coordinate integer general\n%c\n2 2 2\n1 2 5\n2 1 7\n"),
		beside: map[string]string{"GSM1_features.tsv.gz": gzipped(tabs("E1¦ACT¦Gene Expression\nE2¦CD3¦Antibody Capture\n")), "GSM1_barcodes.tsv": "AA-1\nCC-1\n"},
		want:   "ACT|CD3 × AA-1|CC-1 = [0 5 7 0] in columns; rows: id=E1|E2 type=Gene Expression|Antibody Capture"},
	{name: "dense matrix", file: "m.mtx", content: "%%MatrixMarket matrix array real general\n2 3\n1\n2\n3\n4\n5\n 6.0D+00\n",
		beside: map[string]string{"m.rownames": "a\nb\n", "m.colnames": "p\nq\nr\n"}, want: "a|b × p|q|r = [1 3 5 2 4 6]"},
	{name: "symmetric matrix", content: "%%MatrixMarket matrix array real symmetric\n2 2\n1\n2\n3\n",
		want: "row 1 of f|row 2 of f × column 1 of f|column 2 of f = [1 2 2 3]", notice: "go by number"},
	{name: "skew matrix", file: "m.mtx", content: "%%MatrixMarket matrix array real skew-symmetric\n3 3\n1\n2\n3\n",
		beside: map[string]string{"m.rows": "a\nb\nc\n", "m.cols": "p\nq\nr\n"}, want: "a|b|c × p|q|r = [0 -1 -2 1 0 -3 2 3 0]"},
	{name: "matrix with other names", file: "m.mtx", content: "%%MatrixMarket matrix array real general\n1 1\n1\n",
		beside: map[string]string{"m.rownames": "a\nb\n"}, fails: "the matrix has 1 row, but m.rownames has 2 names"},
	{name: "matrix cut short", content: "%%MatrixMarket matrix coordinate real general\n2 2 2\n1 1 5\n", fails: "line 3: the file ends after 1 of its 2 entries"},
	{name: "matrix from zero", content: "%%MatrixMarket matrix coordinate real general\n2 2 1\n0 1 5\n", fails: "line 3: \"0 1 5\" is outside"},
	{name: "complex matrix", content: "%%MatrixMarket matrix coordinate complex general\n1 1 1\n1 1 5 5\n", fails: "not a real, integer or pattern matrix"},
}

func TestTheFieldsFormats(t *testing.T) { check(t, ReadTable, showTable, fieldFormats) }
