package workspace

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"strconv"
	"strings"

	"biview/internal/base/naming"
	"biview/internal/output"
	"biview/internal/study"
	"biview/internal/study/param"
)

// Replace calls write, which puts w at path, without losing the marks of the workspace that is there. Those beyond
// the known ones join w's own if they are of the same data. Otherwise, or if the file cannot be
// read, a copy of it stays. It tells which in a sentence. Processes take turns at one path.
func (w *Workspace) Replace(ctx context.Context, path string, known []Mark, write func() error) (kept string, err error) {
	release, err := output.Lock(ctx, path)
	if err != nil {
		return "", err
	}
	defer release()
	if kept, err = w.keepMarksOf(path, known); err != nil {
		return "", err
	}
	return kept, write()
}

func (w *Workspace) keepMarksOf(path string, known []Mark) (string, error) {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return "", nil //nolint:nilerr // Writing will say what is wrong, if anything is.
	}
	earlier, err := Open(path)
	if errors.Is(err, errNotAWorkspace) {
		return "", nil
	} else if err != nil {
		copied, err := copyAside(path)
		return fmt.Sprintf("the earlier workspace cannot be read, and may have marks, so it is kept as %s", copied), err
	}
	news := NotIn(NotIn(earlier.Marks, known), w.Marks)
	if len(news) == 0 {
		return "", nil
	}
	if !sameData(earlier.Inputs, w.Inputs) {
		copied, err := copyAside(path)
		return fmt.Sprintf("the earlier workspace has %s on other data, so it is kept as %s", naming.Counted(len(earlier.Marks), "mark"), copied), err
	}
	w.Marks = Reconcile(known, w.Marks, earlier.Marks)
	return fmt.Sprintf("kept %s that %s already had", naming.Counted(len(news), "mark"), path), nil
}

// sameData compares the contents of the views, the network or the table.
func sameData(a, b []study.File) bool {
	data := func(files []study.File) []study.File {
		return slices.DeleteFunc(slices.Clone(files), func(f study.File) bool {
			return !slices.Contains([]string{"x", "y", param.Network.Name, param.Table.Name}, f.MainRole())
		})
	}
	a, b = study.Comparable(data(a), data(b))
	return slices.EqualFunc(a, b, func(f, g study.File) bool { return f.Role == g.Role && f.SHA256 == g.SHA256 })
}

// copyAside gives the copy the first name that is free, or that holds the same already.
func copyAside(path string) (string, error) {
	content, err := os.ReadFile(path)
	if err != nil {
		return "", fmt.Errorf("cannot keep the marks of the earlier workspace: %w", err)
	}
	for n := 1; ; n++ {
		copied := strings.TrimSuffix(path, Extension) + "-earlier-" + strconv.Itoa(n) + Extension
		err := output.WriteFile(copied, false, func(w io.Writer) error {
			_, err := w.Write(content)
			return err
		})
		if !errors.Is(err, fs.ErrExist) {
			return copied, err
		}
	}
}
