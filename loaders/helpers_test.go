package loaders

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"

	"biview/engine"
	"biview/internal/base/packed"
)

// fileCase is a small file and what reading it should give.
type fileCase struct {
	name, content string
	options       Options
	// beside holds other files for its folder, and file is its own name if that matters.
	beside map[string]string
	file   string
	// want is the result as its show function writes it, or else fails is part of the error.
	want, fails string
	// notice is part of a notice. If it is empty there must be none.
	notice string
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func write(t testing.TB, dir, name, content string) string {
	t.Helper()
	path := filepath.Join(dir, name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func check[T any](t *testing.T, read func(context.Context, string, Options) (T, error), show func(T) (string, []string), cases []fileCase) {
	t.Helper()
	// A view must read the same when it is held compactly.
	if _, isTable := any(read).(func(context.Context, string, Options) (*engine.Table, error)); isTable {
		for _, c := range cases {
			if c.name, c.options.CompactFrom = c.name+", compact", 1; !strings.Contains(c.fails, "needs at least") {
				cases = append(cases, c)
			}
		}
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			dir := t.TempDir()
			for name, content := range c.beside {
				write(t, dir, name, content)
			}
			if c.file == "" {
				c.file = "f"
			}
			local := strings.NewReplacer(dir+string(filepath.Separator), "")
			result, err := read(t.Context(), write(t, dir, c.file, c.content), c.options)
			if err != nil {
				if c.fails == "" || !strings.Contains(local.Replace(err.Error()), c.fails) {
					t.Fatalf("got error %v\nwant %s%s", local.Replace(err.Error()), c.want, c.fails)
				}
				return
			}
			got, notices := show(result)
			if got = local.Replace(got); got != c.want {
				t.Errorf("got  %s\nwant %s%s", got, c.want, c.fails)
			}
			if all := local.Replace(strings.Join(notices, "\n")); !strings.Contains(all, c.notice) || c.notice == "" && all != "" {
				t.Errorf("got notices %q, want %q", all, c.notice)
			}
		})
	}
}

func showTable(t *engine.Table) (string, []string) {
	shown := fmt.Sprintf("%s × %s = %v", strings.Join(t.Rows, "|"), strings.Join(t.Columns, "|"), denseValues(t))
	if t.SamplesIn != engine.UnknownAxis {
		shown += fmt.Sprintf(" in %v", t.SamplesIn)
	}
	if t.RowAnnotations != nil {
		shown += "; rows:" + showFields(t.RowAnnotations)
	}
	if t.ColumnAnnotations != nil {
		shown += "; columns:" + showFields(t.ColumnAnnotations)
	}
	return shown, t.Notices
}

func denseValues(t *engine.Table) []float64 {
	m := numbersOf(t).packed
	if m == nil {
		return t.Values
	}
	values := make([]float64, len(t.Rows)*len(t.Columns))
	_ = packed.Expand(context.Background(), values, m)
	return values
}

func showFields(a *engine.Annotations) string {
	shown := ""
	for _, field := range a.Fields {
		shown += fmt.Sprintf(" %s=%s", field.Name, strings.Join(field.Values, "|"))
	}
	return shown
}

func gzipped(content string) string {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	must(w.Write([]byte(content)))
	must(0, w.Close())
	return out.String()
}

func zstandard(content string) string {
	return string(must(zstd.NewWriter(nil, zstd.WithEncoderConcurrency(1))).EncodeAll([]byte(content), nil))
}

// tabs lets a test write its tab-separated file with bars.
func tabs(content string) string { return strings.ReplaceAll(content, "¦", "\t") }
