package output

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"biview/internal/base/parallel"
)

func textFile(name, text string) File {
	return File{Name: name, Write: func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	}}
}

func oneCellTable(name, text string) Table {
	return Table{Name: name, Columns: []string{"name"}, Rows: slices.Values([][]Cell{{Text(text)}})}
}

func TestSameResultsGiveTheSameBytes(t *testing.T) {
	defer parallel.SetWorkers(0)
	first, second := t.TempDir(), t.TempDir()
	parallel.SetWorkers(1)
	mustWrite(t, awkwardBundle(), first, false)
	parallel.SetWorkers(4)
	mustWrite(t, awkwardBundle(), second, false)
	want, got := folder(t, first), folder(t, second)
	for _, name := range awkwardBundle().Names() {
		if got[name] == "" || got[name] != want[name] {
			t.Errorf("%s is missing or differs", name)
		}
	}
	if len(got) != 13 {
		t.Errorf("wrote %v", slices.Sorted(maps.Keys(got)))
	}
}

func TestNothingIsReplacedUnasked(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "new", "folder")
	b := &Bundle{Name: "things", Formats: []Format{TSV}, Tables: []Table{oneCellTable("a", "1")}}
	if outdated := b.outdated(dir); outdated != nil {
		t.Errorf("outdated: %v", outdated)
	}
	mustWrite(t, b, dir, false)
	mustWrite(t, b, dir, false) // The same bytes lose nothing.
	before := folder(t, dir)

	b.Tables = []Table{oneCellTable("b", "1"), oneCellTable("a", "2")}
	err := b.Write(t.Context(), dir, false, nil)
	exists, ok := errors.AsType[*ExistsError](err)
	want := []string{filepath.Join(dir, "a.tsv"), filepath.Join(dir, "things.provenance.json")}
	if !ok || !errors.Is(err, fs.ErrExist) || !slices.Equal(exists.Paths, want) || !strings.Contains(err.Error(), "a.tsv") {
		t.Errorf("got %v", err)
	}
	if !maps.Equal(folder(t, dir), before) {
		t.Error("a refused export changed the folder")
	}
	mustWrite(t, b, dir, true)
	if got := folder(t, dir)["a.tsv"]; got != "name\n2\n" {
		t.Errorf("a.tsv is %q", got)
	}
}

func TestReplacingRemovesOnlyItsOwnOutdatedFiles(t *testing.T) {
	root := t.TempDir()
	dir := filepath.Join(root, "out")
	b := &Bundle{Name: "things", Formats: []Format{TSV}, Tables: []Table{oneCellTable("old", "1")}, Files: []File{textFile("kept", "1")}}
	mustWrite(t, b, dir, false)
	mustWrite(t, &Bundle{Name: "others", Formats: b.Formats, Tables: []Table{oneCellTable("other", "1")}}, dir, false)
	b.Tables, b.Files = []Table{oneCellTable("new", "1")}, nil
	if !slices.Contains(b.outdated(dir), filepath.Join(dir, "old.tsv")) {
		t.Error("old.tsv is not seen to be outdated")
	}
	mustWrite(t, b, dir, true)
	want := []string{"kept", "new.tsv", "other.tsv", "others.provenance.json", "things.provenance.json"}
	if got := slices.Sorted(maps.Keys(folder(t, dir))); !slices.Equal(got, want) {
		t.Errorf("left %v", got)
	}

	for _, file := range []File{textFile("outside", "1"), textFile("out/things.provenance.json", `{"files": ["../outside"]}`)} {
		if err := WriteFile(filepath.Join(root, file.Name), true, file.Write); err != nil {
			t.Fatal(err)
		}
	}
	mustWrite(t, b, dir, true)
	if folder(t, root)["outside"] != "1" {
		t.Error("an edited manifest removed a file outside the folder")
	}
}

func TestOneFailureChangesNoFile(t *testing.T) {
	dir := t.TempDir()
	mustWrite(t, &Bundle{Name: "things", Files: []File{textFile("a", "old")}}, dir, false)
	before := folder(t, dir)
	broken := errors.New("broken")
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	for _, c := range []struct {
		write func(io.Writer) error
		want  error
	}{
		{func(io.Writer) error { return broken }, broken},
		{func(io.Writer) error { cancel(); return nil }, context.Canceled},
	} {
		b := &Bundle{Name: "things", Files: []File{textFile("a", "new"), {Name: "b", Write: c.write}}}
		if err := b.Write(ctx, dir, true, nil); !errors.Is(err, c.want) || !maps.Equal(folder(t, dir), before) {
			t.Errorf("got %v, leaving %v", err, folder(t, dir))
		}
	}
}

func TestWriteFileNamesWhatIsInTheWay(t *testing.T) {
	dir, write := t.TempDir(), textFile("", "1").Write
	if err := os.WriteFile(filepath.Join(dir, "file"), nil, 0o600); err != nil {
		t.Fatal(err)
	}
	for _, path := range []string{dir, filepath.Join(dir, "file", "below")} {
		if err := WriteFile(path, true, write); err == nil || !strings.HasPrefix(err.Error(), "cannot write "+path+": ") {
			t.Errorf("%s: %v", path, err)
		}
	}
	if err := WriteFile(filepath.Join(dir, "file"), false, write); !errors.Is(err, fs.ErrExist) {
		t.Errorf("got %v", err)
	}
}
