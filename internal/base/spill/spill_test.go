package spill

import (
	"bytes"
	"cmp"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
)

func useTempDir(t *testing.T, dir string) {
	t.Setenv("TMPDIR", dir)
	t.Setenv("TMP", dir)
}

func TestAFileReadsBackWhatWasWritten(t *testing.T) {
	dir := t.TempDir()
	useTempDir(t, dir)
	want := make([]byte, 3*pageSize+5)
	_, _ = rand.NewChaCha8([32]byte{}).Read(want)
	for _, memory := range []int64{0, 2 * pageSize, 4 * pageSize} {
		f := &File{Memory: memory}
		for piece := range slices.Chunk(want, 70_001) {
			if _, err := f.Write(piece); err != nil {
				t.Fatal(err)
			}
		}
		got, err := io.ReadAll(io.NewSectionReader(f, 7, f.Size()))
		if onDisk := memory < f.Size(); err != nil || !bytes.Equal(got, want[7:]) || (f.disk != nil) != onDisk || (f.pages == nil) != onDisk {
			t.Errorf("within %d bytes: read %d of %d: %v", memory, len(got), len(want)-7, err)
		}
		if err := f.Close(); err != nil {
			t.Error(err)
		}
	}
	if left, _ := os.ReadDir(dir); len(left) > 0 {
		t.Errorf("left %v", left)
	}
}

func TestASorterAgreesWithSortingInMemory(t *testing.T) {
	for _, length := range []int{0, 1, 1 << 13, 100_000} {
		for _, memory := range []int64{0, 1 << 30} {
			rng, items := rand.New(rand.NewPCG(1, 1)), make([]int32, length)
			for i := range items {
				items[i] = rng.Int32N(50_000)
			}
			s := NewSorter(memory, cmp.Compare[int32])
			var working sync.WaitGroup
			for piece := range slices.Chunk(items, 9000) {
				working.Go(func() { _ = s.Add(piece) })
			}
			working.Wait()
			err := s.Finish()
			slices.Sort(items)
			for range 2 {
				working.Go(func() {
					if got := slices.Collect(s.All()); !slices.Equal(got, items) {
						t.Errorf("%d items within %d bytes: got %d, sorted: %v", length, memory, len(got), slices.IsSorted(got))
					}
				})
			}
			working.Wait()
			if err := cmp.Or(err, s.Err(), s.Close()); err != nil {
				t.Error(err)
			}
			if length > 0 && (slices.Collect(s.All()) != nil || s.Err() == nil) {
				t.Error("reading after Close did not fail")
			}
		}
	}
}

func TestNoPlaceForTheFileIsExplained(t *testing.T) {
	missing := filepath.Join(t.TempDir(), "missing")
	useTempDir(t, missing)
	if err := NewSorter(0, cmp.Compare[int]).Add(make([]int, 1<<14)); err == nil || !strings.Contains(err.Error(), missing+": ") || !strings.Contains(err.Error(), "TMPDIR") {
		t.Errorf("got %v", err)
	}
}
