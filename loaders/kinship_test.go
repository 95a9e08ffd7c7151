package loaders

import (
	"bytes"
	"encoding/binary"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"biview/engine"
	"biview/internal/dev/testenv"
)

func littleEndian[T float32 | float64](values ...T) string {
	var b bytes.Buffer
	_ = binary.Write(&b, binary.LittleEndian, values)
	return b.String()
}

// readKinshipFiles writes pairs of a name and its content, and reads the file or prefix called asked.
func readKinshipFiles(t *testing.T, asked string, files ...string) (*engine.Table, error) {
	folder := t.TempDir()
	for file := range slices.Chunk(files, 2) {
		if err := os.WriteFile(filepath.Join(folder, file[0]), []byte(file[1]), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return ReadKinship(t.Context(), filepath.Join(folder, asked), Options{})
}

const kinshipIDs = "f1\ta\nf1\tb\nf2\tc\n"

func TestKinshipIsTheSameInEveryFormat(t *testing.T) {
	want := []float64{0.5, 0.25, 0, 0.25, 0.5, 0.125, 0, 0.125, 0.5}
	gcta := []string{"k.grm.bin", littleEndian[float32](0.5, 0.25, 0.5, 0, 0.125, 0.5), "k.grm.id", kinshipIDs}
	for _, c := range []struct {
		asked string
		files []string
	}{
		{"k.csv", []string{"k.csv", ",a,b,c\na,.5,.25,0\nb,.25,.5,.125\nc,0,.125,.5\n"}},
		{"k.tsv", []string{"k.tsv", "a\tb\tc\na\t.5\t.25\t0\nb\t.25\t.5\t.125\nc\t0\t.125\t.5\n"}},
		{"k.grm.bin", gcta},
		{"k.grm.id", gcta},
		{"k", gcta},
		{"k.grm", []string{"k.grm", "1 1 9 .5\n2 1 9 .25\n2 2 9 .5\n3 1 9 0\n3 2 9 .125\n3 3 9 .5\n", "k.grm.id", kinshipIDs}},
		{"k", []string{"k.grm.sp", "0 0 .5\n1 0 .25\n1 1 .5\n2 1 .125\n2 2 .5\n", "k.grm.id", kinshipIDs}},
		{"k.rel", []string{"k.rel", ".5\n.25\t.5\n0\t.125\t.5\n", "k.rel.id", "#FID\tIID\n" + kinshipIDs}},
		{"k.rel", []string{"k.rel", ".5 0 0\n.25 .5 0\n0 .125 .5\n", "k.rel.id", "#IID\tSID\na\t1\nb\t1\nc\t1\n"}},
		{"k.rel.bin", []string{"k.rel.bin", littleEndian(want...), "k.rel.id", kinshipIDs}},
		{"k.king", []string{"k.king", ".25\n0\t.125\n", "k.king.id", "#IID\na\nb\nc\n"}},
		{"k.kin0", []string{"k.kin0", "#IID1\tIID2\tNSNP\tKINSHIP\na\tb\t9\t.25\nc\tb\t9\t.125\n"}},
	} {
		got, err := readKinshipFiles(t, c.asked, c.files...)
		if err != nil || !slices.Equal(got.Values, want) || strings.Join(slices.Concat(got.Rows, got.Columns), "") != "abcabc" {
			t.Errorf("%q: got %+v and %v", c.files, got, err)
		}
	}
}

func TestBrokenKinshipFilesGetClearErrors(t *testing.T) {
	for want, files := range map[string][]string{
		"k.rel.id, which does not exist":               {"k.rel", "1\n0 1\n"},
		"too few rows":                                 {"k.rel", "1\n0 1\n", "k.rel.id", kinshipIDs},
		"line 4: it has too many rows":                 {"k.rel", "1\n0 1\n0 0 1\n0 0 0 1\n", "k.rel.id", kinshipIDs},
		"line 1: there are 2 values where 3 should be": {"k.rel", "1 0\n0 1\n", "k.rel.id", kinshipIDs},
		`line 2: "x" is not a number`:                  {"k.rel", "1\nx 1\n", "k.rel.id", kinshipIDs},
		`line 1: "3" is no place among the 3 ids`:      {"k.grm.sp", "3 0 1\n", "k.grm.id", kinshipIDs},
		"neither a square nor a triangle":              {"k.grm.bin", littleEndian[float32](1, 0, 1), "k.grm.id", kinshipIDs},
		"only counts the variants":                     {"k.grm.N.bin", ""},
		"there are no ids":                             {"k.rel", "1\n", "k.rel.id", ""},
		"line 2: there are 2 values under 3 headings":  {"k.genome", "IID1 IID2 PI_HAT\na b\n"},
	} {
		if _, err := readKinshipFiles(t, files[0], files...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestKinshipFilesOfPLINKAgree(t *testing.T) {
	plink, folder := testenv.Tool(t, "plink2"), t.TempDir()
	run := func(args string) {
		command := exec.CommandContext(t.Context(), plink, strings.Fields("--threads 1 --memory 640 "+args)...)
		command.Dir = folder
		if printed, err := command.CombinedOutput(); err != nil {
			t.Fatalf("%v\n%s", err, printed)
		}
	}
	run("--dummy 60 300 --seed 1 --out g")
	for _, forms := range [][][2]string{
		{{"--make-rel square", "rel"}, {"--make-rel", "rel"}, {"--make-rel square0 zs", "rel.zst"}, {"--make-rel bin", "rel.bin"}, {"--make-rel triangle bin4", "rel.bin"}, {"--make-grm-bin", "grm.bin"}, {"--make-grm-list", "grm"}},
		{{"--make-king square", "king"}, {"--make-king", "king"}, {"--make-king bin", "king.bin"}, {"--make-king triangle bin4", "king.bin"}},
	} {
		var first *engine.Table
		for _, form := range forms {
			run("--pfile g --out k " + form[0])
			got, err := ReadKinship(t.Context(), filepath.Join(folder, "k."+form[1]), Options{})
			if first == nil {
				first = got
			}
			if err != nil || len(got.Rows) != 60 || !slices.Equal(got.Rows, first.Rows) || !floats.EqualApprox(got.Values, first.Values, 1e-5) {
				t.Fatalf("%s differs from %s: %v", form[0], forms[0][0], err)
			}
		}
	}
}
