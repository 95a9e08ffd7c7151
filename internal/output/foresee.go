package output

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"os"
	"path"
	"path/filepath"
	"slices"
)

// Outline is what is known of a [Bundle] before its results are.
type Outline struct {
	Name       string
	Provenance Provenance
	Formats    []Format
	// Tables name those that it is sure to have, and Files its further files.
	Tables, Files []string
}

// Check returns the error that writing the bundle is sure to end in, so that no long work is done first.
func (o Outline) Check(dir string, replace bool) error {
	b := &Bundle{Name: o.Name, Provenance: o.Provenance, Formats: o.Formats, JSON: o}
	for _, name := range o.Tables {
		b.Tables = append(b.Tables, Table{Name: name})
	}
	sure := namesOf(b.formatted(context.Background()))
	all := slices.Concat(sure, o.Files, []string{manifestName(o.Name)})
	if err := b.spareInputs(inFolder(dir, all)...); err != nil || replace {
		return err
	}
	// The same run writes the same bytes, so that only what was edited since is in its way.
	earlier, clashes := readManifest(dir, o.Name), all
	if o.repeats(earlier, sure) {
		clashes = slices.DeleteFunc(slices.Clone(earlier.Files), func(name string) bool {
			sum := earlier.SHA256[name]
			return sum == "" || !filepath.IsLocal(name) || sum == checksumOf(filepath.Join(dir, name))
		})
	}
	existing := slices.DeleteFunc(inFolder(dir, clashes), func(path string) bool {
		_, err := os.Lstat(path)
		return err != nil
	})
	if len(existing) == 0 {
		return nil
	}
	return &ExistsError{existing}
}

// repeats reports whether a manifest is that of the same run, in the same formats.
func (o Outline) repeats(earlier manifest, sure []string) bool {
	unwanted := func(name string) bool {
		return len(o.Formats) > 0 && !slices.ContainsFunc(o.Formats, func(f Format) bool { return "."+string(f) == path.Ext(name) })
	}
	return earlier.line() == o.Provenance.line() && !slices.ContainsFunc(earlier.Files, unwanted) &&
		!slices.ContainsFunc(sure, func(name string) bool { return !slices.Contains(earlier.Files, name) })
}

// spareInputs refuses to write over any file that the results were computed from, whatever path leads to it.
func (b *Bundle) spareInputs(paths ...string) error {
	for _, path := range paths {
		if role := b.inputAt(path); role != "" {
			return fmt.Errorf("%s is this run's input (%s), and is never written over; choose another place for the results", path, role)
		}
	}
	return nil
}

// inputAt returns the role of the input that a path leads to, or "".
func (b *Bundle) inputAt(path string) string {
	target, err := os.Stat(path)
	if err != nil {
		return ""
	}
	inputs := slices.Clone(b.OtherInputs)
	for _, run := range b.Provenance.Runs {
		inputs = append(inputs, run.Inputs...)
	}
	for _, input := range inputs {
		info, err := os.Stat(input.Path)
		if input.Path == "-" {
			info, err = os.Stdin.Stat()
		}
		if err == nil && os.SameFile(info, target) {
			return input.Role
		}
	}
	return ""
}

func inFolder(dir string, names []string) []string {
	paths := make([]string, len(names))
	for i, name := range names {
		paths[i] = filepath.Join(dir, name)
	}
	return paths
}

// checksumOf is empty for a file that cannot be read.
func checksumOf(path string) string {
	file, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer func() { _ = file.Close() }()
	hash := sha256.New()
	if _, err := io.Copy(hash, file); err != nil {
		return ""
	}
	return hex.EncodeToString(hash.Sum(nil))
}
