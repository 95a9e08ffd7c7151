package source

import "bytes"

// foreignFormats are those that people try and biview does not read, by how they start.
var foreignFormats = []struct{ magic, advice string }{
	{"\xd0\xcf\x11\xe0", "this is an .xls or password-protected workbook; save it as .xlsx with no password"},
	{"\x89HDF", "this is an HDF5 file, such as .h5ad or BIOM 2; export the table as text (for BIOM: biom convert --to-json)"},
	{"ARROW1", "this is an Arrow or Feather file; write the table as Parquet or CSV"},
	{"X\n\x00\x00\x00", "this is an R data file; export the table with write.csv"},
	{"RDX2\nX", "this is an R workspace; export the table with write.csv"},
	{"RDX3\nX", "this is an R workspace; export the table with write.csv"},
	{"BCF\x02", "this is a BCF file; pipe it in as VCF with <(bcftools view FILE)"},
	{"\x6c\x1b\x00", "this PLINK file is in the old sample-major order; rewrite it with plink2 --make-bed"},
	{"\x6c\x1b", "this PLINK file is of a kind that biview does not read; rewrite it with plink2 --make-pgen"},
	{"\x93NUMPY", "this is a NumPy array; export it as CSV with row and column names"},
	{"%PDF", "this is a PDF document, not a table"},
	{"<!DOCTYPE", "this is a web page, not a table; download the raw file"},
	{"<!doctype", "this is a web page, not a table; download the raw file"},
	{"<html", "this is a web page, not a table; download the raw file"},
	{"version https://git-lfs", "this is a Git LFS pointer; fetch the file itself with git lfs pull"},
}

// foreignFormat says what to do with a file that starts in a format not read here, or returns "".
func foreignFormat(start []byte) string {
	for _, format := range foreignFormats {
		if bytes.HasPrefix(start, []byte(format.magic)) {
			return format.advice
		}
	}
	if len(start) > 262 && string(start[257:262]) == "ustar" {
		return "this is a tar archive; unpack it and name the file in it"
	}
	return ""
}

func isBinary(start []byte) bool {
	controls := 0
	for _, b := range start {
		if b < '\t' || b > '\r' && b < 0x1a {
			controls++
		}
	}
	return controls > 3+len(start)/25
}
