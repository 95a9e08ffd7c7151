package loaders

import (
	"os"
	"path/filepath"
	"strings"
)

var compressedExtensions = []string{"", ".gz", ".zst", ".xz", ".bz2"}

// withoutExtension drops a path's extension, and before that any for compression.
func withoutExtension(path string) string {
	for _, compressed := range compressedExtensions[1:] {
		path = strings.TrimSuffix(path, compressed)
	}
	return strings.TrimSuffix(path, filepath.Ext(path))
}

// firstExisting returns the first of some paths that exists, as it is or compressed, or "".
func firstExisting(paths ...string) string {
	for _, path := range paths {
		for _, extension := range compressedExtensions {
			if _, err := os.Stat(path + extension); err == nil {
				return path + extension
			}
		}
	}
	return ""
}

// readCompanion reads a file that belongs with main, within what is left of its memory.
func readCompanion[T any](main *input, path string, parse func(*input) (T, error)) (T, error) {
	o := Options{Encoding: main.options.Encoding, Memory: main.budget.limit}
	if main.options.TeeCompanion != nil {
		o.Tee = main.options.TeeCompanion(path)
	}
	result, notices, err := read(main.ctx, path, o, func(in *input) (T, error) {
		in.budget = main.budget
		return parse(in)
	})
	main.notices = append(main.notices, notices...)
	return result, err
}
