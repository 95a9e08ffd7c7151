package output

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"
	"time"
)

func writeNothing(io.Writer) error { return nil }

func TestOnlyStaleDraftsAreRemoved(t *testing.T) {
	ended := exec.Command(os.Args[0], "-test.run=^$")
	if err := ended.Run(); err != nil {
		t.Fatal(err)
	}
	const day = 24 * time.Hour
	dir, drafts := t.TempDir(), []struct {
		name  string
		age   time.Duration
		stays bool
	}{
		{fmt.Sprintf(".biview-%s-%d-A.partial", machine(), ended.Process.Pid), 0, false},
		{partialName(), day, true},
		{".biview-00000000-7-NEW.partial", 0, true},
		{".biview-00000000-7-OLD.partial", day, false},
		{".biview-NOPROCESS.partial", day, false},
		{"download.partial", day, true},
	}
	for _, d := range drafts {
		path := filepath.Join(dir, d.name)
		if err := os.WriteFile(path, nil, 0o600); err != nil || os.Chtimes(path, time.Time{}, time.Now().Add(-d.age)) != nil {
			t.Fatal("cannot make", path)
		}
	}
	if err := WriteFile(filepath.Join(dir, "result"), false, writeNothing); err != nil {
		t.Fatal(err)
	}
	for _, d := range drafts {
		if _, err := os.Stat(filepath.Join(dir, d.name)); (err == nil) != d.stays {
			t.Errorf("%s should stay: %v; got %v", d.name, d.stays, err)
		}
	}
}

// syncedWith lists the folders that write syncs, each with what it then holds.
func syncedWith(t *testing.T, root string, write func() error) (synced []string) {
	t.Helper()
	defer func(original func(string)) { syncFolder = original }(syncFolder)
	syncFolder = func(dir string) {
		names, _ := filepath.Glob(filepath.Join(dir, "[a-z]*"))
		for _, name := range names {
			local, _ := filepath.Rel(root, name)
			synced = append(synced, filepath.ToSlash(local))
		}
	}
	if err := write(); err != nil {
		t.Fatal(err)
	}
	slices.Sort(synced)
	return slices.Compact(synced)
}

func TestNewNamesAreSynced(t *testing.T) {
	root := t.TempDir()
	got := syncedWith(t, root, func() error { return WriteFile(filepath.Join(root, "a", "b", "file"), true, writeNothing) })
	if want := []string{"a", "a/b", "a/b/file"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAnExportIsSynced(t *testing.T) {
	root := t.TempDir()
	b := &Bundle{Name: "b", Files: []File{{Name: "figures/one", Write: writeNothing}}}
	got := syncedWith(t, root, func() error { return b.Write(t.Context(), root, false, nil) })
	if want := []string{"b.provenance.json", "figures", "figures/one"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
