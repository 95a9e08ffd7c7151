package output

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"biview/engine"
)

// FormatOf returns the format that a path's ending names, or "".
func FormatOf(path string) Format {
	ending := Format(strings.ToLower(strings.TrimPrefix(filepath.Ext(path), ".")))
	for _, f := range Formats {
		if f.Format == ending {
			return ending
		}
	}
	return ""
}

// WriteOne writes, to a path, the bundle's file with the same ending: the one of
// the same name, or one that ends in it, as part_members.tsv does in members.tsv, or else the first.
// It returns that file's usual name.
func (b Bundle) WriteOne(ctx context.Context, path string, replace bool, progress engine.Progress) (string, error) {
	if err := b.spareInputs(path); err != nil {
		return "", err
	}
	format := FormatOf(path)
	b.Formats = []Format{format}
	files := slices.DeleteFunc(append(b.formatted(ctx), b.Files...), func(f File) bool { return FormatOf(f.Name) != format })
	if len(files) == 0 {
		return "", fmt.Errorf("this export has nothing to write as %s", format)
	}
	wanted := strings.ToLower(filepath.Base(path))
	at := slices.IndexFunc(files, func(f File) bool { return strings.ToLower(f.Name) == wanted })
	if at < 0 {
		at = slices.IndexFunc(files, func(f File) bool { return strings.HasSuffix(f.Name, "_"+wanted) })
	}
	files = files[max(0, at):][:1]
	if err := b.announce(ctx, files, 0); err != nil {
		return "", err
	}
	return files[0].Name, WriteFile(path, replace, func(w io.Writer) error { return files[0].writeWatched(ctx, w, progress) })
}
