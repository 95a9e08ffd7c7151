package loaders

import (
	"os"
	"testing"

	"biview/internal/dev/testenv"
)

// TestDamagedBinaryFiles changes the bytes of some files one at a time, which reaches more of a parser than a short fuzzing does.
func TestDamagedBinaryFiles(t *testing.T) {
	dir := t.TempDir()
	stored := func(extension string) string { return string(must(os.ReadFile("testdata/plink2/varied" + extension))) }
	write(t, dir, "g.pvar", stored(".pvar"))
	write(t, dir, "g.psam", stored(".psam"))
	files := []string{stored(".pgen"), sparseBIOM}
	for _, content := range smallParquetStyles() {
		files = append(files, content)
	}
	// The quick run takes a sample of the places.
	step, changes := 23, []byte{0xff}
	if testenv.IsLong() {
		step, changes = 1, []byte{0xff, 0x01, 0x80}
	}
	for _, content := range files {
		for at := 0; at < len(content); at += step {
			for _, change := range changes {
				damaged := []byte(content)
				damaged[at] ^= change
				table, err := ReadTable(t.Context(), write(t, dir, "g.pgen", string(damaged)), Options{Memory: fuzzMemory})
				checkOutcome(t, table, err, flawInTable)
			}
		}
	}
}
