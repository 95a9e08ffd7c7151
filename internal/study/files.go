package study

import (
	"context"
	"fmt"
	"os"

	"biview/engine"
	"biview/internal/base/memory"
	"biview/internal/base/parallel"
	"biview/internal/study/param"
	"biview/loaders"
)

// File records one file that was read.
type File struct {
	// Role is "x", "y", or the name of the flag that gave the file. See also [File.IsCompanion].
	Role   string `json:"role"`
	Path   string `json:"path"`
	SHA256 string `json:"sha256,omitempty"`
}

type fileKey struct {
	role, path string
	reading    param.ReadSettings
}

// storedFile is what a file held, of the type that its role's reader returns.
type storedFile struct {
	// files are the file and its companions.
	files    []File
	warnings []string
	content  any
}

// request asks for one file.
type request struct {
	role, path string
	// knownIDs are what a file of annotations should describe.
	knownIDs []string
	progress engine.Progress
	// memory is as in [loaders.Options].
	memory int64
}

type reader[T any] func(context.Context, string, loaders.Options) (T, error)

// read returns a file's content, from the store if it has been read before, and records the file.
func read[T any](ctx context.Context, l *loading, r request, readFile reader[T]) (T, error) {
	key := fileKey{r.role, r.path, l.settings.Reading}
	stored := l.files[key]
	if stored == nil && l.holdsPipe(key) {
		var none T
		return none, fmt.Errorf("%s is a pipe, which can be read only once; save it to a file first", r.path)
	}
	if stored == nil {
		stored = new(storedFile)
		content, err := readFresh(ctx, l, r, readFile, stored)
		if err != nil {
			return content, err
		}
		l.files[key], l.fresh = stored, append(l.fresh, key)
	}
	l.inputs.Files = append(l.inputs.Files, stored.files...)
	l.inputs.Warnings = append(l.inputs.Warnings, stored.warnings...)
	return stored.content.(T), nil
}

// readAhead stores two small views, reading both at once, since the start of a file leaves
// all cores but one idle. A file that fails is left for [read] to fail on, in its turn.
func (l *loading) readAhead(ctx context.Context, requests [2]request) {
	const smallFile = 32 << 20
	var keys [2]fileKey
	for i, r := range requests {
		keys[i] = fileKey{r.role, r.path, l.settings.Reading}
		if info, err := os.Stat(r.path); err != nil || !rereadable(r.path) || info.Size() > smallFile || l.files[keys[i]] != nil {
			return
		}
	}
	// A small file may unpack to much, so each gets a small share of the memory.
	share, stored := max(1, memory.Available()/4), [2]*storedFile{}
	_ = parallel.For(ctx, len(requests), func(i int) {
		r, file := requests[i], new(storedFile)
		if r.memory = share; i > 0 {
			r.progress = nil
		}
		if _, err := readFresh(ctx, l, r, loaders.ReadTable, file); err == nil {
			stored[i] = file
		}
	})
	for i, file := range stored {
		if file != nil {
			l.files[keys[i]], l.fresh = file, append(l.fresh, keys[i])
		}
	}
}

// readList is read for a list, whose notices it passes on.
func readList[T string | [2]string | engine.FeatureSet](ctx context.Context, l *loading, r request, readFile reader[loaders.List[T]]) ([]T, error) {
	list, err := read(ctx, l, r, readFile)
	l.note(list.Notices...)
	return list.Items, err
}

func readFresh[T any](ctx context.Context, l *loading, r request, readFile reader[T], into *storedFile) (T, error) {
	options := readOptions(l.settings.Reading, r.role)
	options.KnownIDs, options.Progress, options.Memory = r.knownIDs, r.progress, r.memory
	options.Warn = func(sentence string) { into.warnings = append(into.warnings, sentence) }
	record := recorder{checksums: l.options.Checksums || l.options.Interactive}
	options.Tee, options.TeeCompanion = record.add(r.role, r.path), record.addCompanion
	if l.options.Interactive && !rereadable(r.path) {
		// A newer request must not cut short the only reading that a pipe allows.
		ctx = context.WithoutCancel(ctx)
	}
	content, err := readFile(ctx, r.path, options)
	into.files, into.content = record.finish(), content
	return content, err
}

func (l *loading) holdsPipe(wanted fileKey) bool {
	for key := range l.files {
		if key.path == wanted.path && !rereadable(key.path) {
			return true
		}
	}
	return false
}

func rereadable(path string) bool {
	info, err := os.Stat(path)
	return path != "-" && err == nil && info.Mode().IsRegular()
}

func (l *loading) loadNetwork(ctx context.Context, progress engine.Progress) error {
	network, err := read(ctx, l, request{role: param.Network.Name, path: l.settings.Input.Network, progress: progress}, loaders.ReadNetwork)
	if err != nil {
		return err
	}
	l.inputs.Network = network
	l.inputs.X, l.inputs.Y = newSide("X", network.X, nil), newSide("Y", network.Y, nil)
	l.note(network.Notices...)
	return nil
}

func (l *loading) loadTable(ctx context.Context, progress engine.Progress) error {
	table, err := read(ctx, l, request{role: param.Table.Name, path: l.settings.Input.Table, progress: progress}, loaders.ReadTensor)
	if err != nil {
		return err
	}
	l.inputs.Table = table
	l.inputs.X, l.inputs.Y = newSide(table.Ways[0].Name, table.Ways[0].Levels, nil), newSide(table.Ways[1].Name, table.Ways[1].Levels, nil)
	l.note(table.Notices...)
	return nil
}

// readLists reads the files that list some of each side's features.
func (l *loading) readLists(ctx context.Context) (err error) {
	for i, side := range l.inputs.Sides() {
		if path := l.inputs.key.lists[i]; path != "" && err == nil {
			side.Listed, err = readList(ctx, l, request{role: param.FeatureLists[i].Name, path: path, knownIDs: side.Names}, loaders.ReadNames)
		}
	}
	return err
}
